import type { DelayDefinition } from '../../../model/response-definition.js';

export type FileContent = string | { base64: string };

export interface TemplatedWebhook {
  method: string;
  url: string;
  headers?: Record<string, string[]>;
  body?: FileContent;
  delay?: DelayDefinition;
  parameters?: Record<string, unknown>;
}

/** The `vars` of a mock whose script is `$wiremock.respond`. Every string in the first six is a template. */
export interface TemplatedResponse {
  body?: FileContent;
  bodyFileName?: string;
  /** Those that `bodyFileName` can name. */
  files?: Record<string, FileContent>;
  headers?: Record<string, string[]>;
  proxy?: {
    url: string;
    headers?: Record<string, string[] | null>;
    stripPrefix?: string;
    preserveHost?: boolean;
    timeout?: number;
    insecure?: boolean;
  };
  webhooks?: TemplatedWebhook[];
  /** The body and the files are sent as they are. */
  verbatim?: boolean;
  contentType?: string;
  parameters?: Record<string, unknown>;
  pathTemplate?: string;
  hostname?: string;
  /** The keys that `systemValue` may read, with their values in the environment. */
  environment?: Record<string, string | null>;
}
