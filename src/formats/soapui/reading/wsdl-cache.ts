import { createHash } from 'node:crypto';
import { basename, join, relative, resolve, sep } from 'node:path';
import { messageOf } from '../../../base/errors.js';
import type { Files } from '../../../base/files.js';
import { withoutXmlDeclaration } from '../../../respond/envelope/envelope.js';
import { WSDL } from '../../../respond/envelope/namespaces.js';
import { edited, settingAttribute } from '../../../soap/wsdl/edit-text.js';
import { readWsdl } from '../../../soap/wsdl/read-wsdl.js';
import type { Wsdl } from '../../../soap/wsdl/wsdl.js';
import { childElements, type XmlElement } from '../../../xml/element.js';
import { escapeXml } from '../../../xml/escape.js';
import { attributeIn, scanTags } from '../../../xml/scan-tags.js';
import { writeXml } from '../../../xml/write-xml.js';
import { isRemote, resolvePath } from '../../../xml/xsd/schema-set.js';
import type { Item, ProjectFile } from './project-file.js';

const FOLDER = 'soapui-wsdl';

export interface CachedWsdl {
  readonly path: string;
  readonly wsdl: Wsdl;
}

/** Turns the WSDLs and schemas in a project's cache into files that travel with its mocks. */
export class WsdlCache {
  /** By absolute path. None of them is on the disk. */
  readonly texts: Record<string, string> = {};
  readonly #read = new Map<XmlElement, Promise<CachedWsdl | undefined>>();
  readonly #files: Files = {
    read: (path) =>
      Object.hasOwn(this.texts, path)
        ? Buffer.from(this.texts[path] ?? '')
        : this.file.source.files.read(path),
    shared: (key, build) => this.file.source.files.shared(key, () => build(this.#files)),
  };

  constructor(private readonly file: ProjectFile) {}

  /** Undefined, with a warning, when it cannot be had. */
  of(face: Item): Promise<CachedWsdl | undefined> {
    if (!this.#read.has(face.element)) this.#read.set(face.element, this.#load(face));
    return this.#read.get(face.element) as Promise<CachedWsdl | undefined>;
  }

  /** The WSDL that `?wsdl` shows. For several, it is one that imports them all, as in SoapUI. */
  published(all: readonly CachedWsdl[]): string | undefined {
    const byPath = new Map(all.map(({ path, wsdl }) => [path, wsdl.documents[0]?.namespace ?? '']));
    if (byPath.size < 2) return all[0]?.path;
    const imports = [...byPath].map(([path, namespace]) => {
      const location = relative(this.#folder, path).split(sep).map(encodeURIComponent).join('/');
      return `  <import namespace="${escapeXml(namespace)}" location="${location}"/>\n`;
    });
    const text = `<definitions xmlns="${WSDL}">\n${imports.join('')}</definitions>\n`;
    const path = join(this.#folder, `${digest(text)}.wsdl`);
    this.texts[path] = text;
    return path;
  }

  get #folder(): string {
    return resolve(this.file.source.baseDir, FOLDER);
  }

  async #load(face: Item): Promise<CachedWsdl | undefined> {
    const before = new Set(Object.keys(this.texts));
    try {
      const path = this.#unpack(this.#holderOf(face)) ?? this.#onDisk(face);
      return { path, wsdl: await readWsdl(path, this.#files) };
    } catch (error) {
      for (const path of Object.keys(this.texts)) if (!before.has(path)) delete this.texts[path];
      const outcome = 'so ?wsdl does not show it, and its operations are told by their action or name';
      this.file.warn(face, `the WSDL of "${face.name}" cannot be read, ${outcome}: ${messageOf(error)}`);
      return undefined;
    }
  }

  /** Of the interfaces that come from one WSDL, often only one has it in its cache. */
  #holderOf(face: Item): Item {
    const definition = face.attribute('definition');
    const siblings = this.file.root
      .children('interface')
      .filter((each) => definition && each.attribute('definition') === definition);
    return [face, ...siblings].find((each) => each.child('definitionCache')?.child('part')) ?? face;
  }

  #onDisk(face: Item): string {
    const location = face.attribute('definition')?.replace(/^\$\{projectDir\}/, '.');
    if (location && !isRemote(location))
      return resolvePath(join(this.file.source.baseDir, 'project.xml'), location);
    throw new Error(
      'it is not in the project, and nothing is fetched; turn on Cache Definitions in SoapUI, and save again',
    );
  }

  /** Gives the path of the root part. Imports are pointed at the other parts. */
  #unpack(face: Item): string | undefined {
    const cache = face.child('definitionCache');
    const parts = (cache?.children('part') ?? []).map((part) => ({
      url: toUrl(part.textOf('url') ?? ''),
      text: contentOf(part),
    }));
    const folder = join(this.#folder, digest(JSON.stringify(parts)));
    const names = parts.map(({ url, text }, at) => `${at > 0 ? `${at}-` : ''}${fileName(url, text)}`);
    parts.forEach(({ url, text }, at) => {
      const edits = [...scanTags(text, Infinity)].flatMap((tag) => {
        if (!/^(?:import|include|redefine)$/.test(tag.name)) return [];
        const attribute = attributeIn(tag, 'schemaLocation') ? 'schemaLocation' : 'location';
        const location = attributeIn(tag, attribute);
        const target = location && names[indexOf(parts, toUrl(location, url))];
        return target ? [settingAttribute(tag, attribute, target)] : [];
      });
      this.texts[join(folder, names[at] ?? '')] = edited(text, edits);
    });
    const root = names[Math.max(indexOf(parts, toUrl(cache?.attribute('rootPart') ?? '')), 0)];
    return root && join(folder, root);
  }
}

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 8);

/** Old projects hold the document as elements, and newer ones as text. */
function contentOf(part: Item): string {
  const content = part.child('content');
  const [root] = content ? childElements(content.element) : [];
  return root ? writeXml(root) : withoutXmlDeclaration(content?.text ?? '');
}

/** A part's address may be a URL or a path, of Windows too. */
function toUrl(location: string, base = 'file:///'): string {
  const written = location
    .trim()
    .replaceAll('\\', '/')
    .replace(/^(?=[a-z]:)/i, 'file:/');
  return URL.canParse(written, base) ? new URL(written, base).href : written;
}

/** A project that has moved keeps its old addresses, so a name that only one part has will do. */
function indexOf(parts: readonly { url: string }[], wanted: string): number {
  const exact = parts.findIndex(({ url }) => url === wanted);
  const named = parts.filter(({ url }) => basename(url) === basename(wanted));
  return exact < 0 && named.length === 1 ? parts.findIndex((part) => part === named[0]) : exact;
}

function fileName(url: string, text: string): string {
  const stem = /^[\w-]{1,60}/.exec(basename(url))?.[0] ?? 'part';
  return `${stem}.${scanTags(text).next().value?.name === 'schema' ? 'xsd' : 'wsdl'}`;
}
