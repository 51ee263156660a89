// What a scripted mock keeps of its project, in `vars`.

export type Properties = Record<string, string>;

export interface Project {
  name: string;
  properties?: Properties;
  /** Of its scripts, where that is not Groovy. */
  language?: string;
}

export interface Service {
  name: string;
  kind: 'SOAP' | 'REST';
  path: string;
  properties?: Properties;
  startScript?: string;
  onRequestScript?: string;
  afterRequestScript?: string;
}

export interface Query {
  name: string;
  path: string;
  value: string;
  response: string;
}

export interface Operation {
  name: string;
  /** Tells it apart from another of its name in the service. */
  key?: string;
  /** `SEQUENCE`, `RANDOM`, `XPATH`, `QUERY_MATCH` or `SCRIPT`. */
  dispatch: string;
  /** The script, or the XPath. */
  dispatchPath?: string;
  queries?: Query[];
  defaultResponse?: string;
  responses?: Response[];
}

export interface Attachment {
  id: string;
  /** What a `cid:` in the content calls it. */
  part?: string;
  contentType: string;
  base64: string;
}

export interface Addressing {
  namespace: string;
  action?: string;
  generatesMessageId?: boolean;
}

export interface Response {
  name: string;
  status: number;
  contentType: string;
  headers?: Record<string, string[]>;
  content: string;
  script?: string;
  delayMs?: number;
  /** Expanded values are escaped for XML. */
  entitize?: boolean;
  stripWhitespace?: boolean;
  removeEmpty?: boolean;
  addressing?: Addressing;
  attachments?: Attachment[];
  mtom?: 'enabled' | 'forced';
  /** Why it cannot be sent. */
  unusable?: string;
}

export interface Vars {
  project: Project;
  service: Service;
  /** Absent in the mock that shows all other calls to the service's OnRequest script. */
  operation?: Operation;
  /** A value from outside the project, under the name of its expansion, such as `#Env#HOME`. */
  [outside: `#${string}`]: string | undefined;
}

/** Replaces each element's text that is `cid:` and the name of one of the attachments. */
export function replaceReferences(
  content: string,
  attachments: readonly Attachment[],
  replace: (found: Attachment) => string,
): string {
  return content.replace(/>\s*cid:([^<>\s]+)\s*</g, (whole, name: string) => {
    const found = attachments.find(({ id, part }) => name === part || name === id);
    return found ? `>${replace(found)}<` : whole;
  });
}

/** Every text in a value, however deep. */
export function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}
