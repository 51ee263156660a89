import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../base/errors.js';
import { toUploads } from '../../config/files/written-files.js';
import { type Json, stringifyJson } from '../../json/json.js';
import type { ConformsTo } from '../../model/mock-definition.js';
import type { Uploads } from '../../model/mock-input.js';
import { download } from '../reading/download.js';
import { type Fields, valueOf } from '../reading/fields.js';

export const SPEC = 'specUrlOrPayload';

const isUrl = (spec: unknown): spec is string => typeof spec === 'string' && /^https?:\/\/\S+$/i.test(spec);

export const namesSpec = (holder: unknown): boolean => valueOf(holder, SPEC) !== undefined;

/** The OpenAPI descriptions that expectations name. One that is given as text or by a URL becomes a file that travels with its mock. */
export class OpenApiSpecs {
  /** By absolute path. */
  readonly files: Record<string, string> = {};

  private constructor(
    private readonly root: string,
    private readonly folder: string,
    private readonly downloads: ReadonlyMap<string, string | Error>,
  ) {}

  /** Downloads what the entries name. Paths start from `root`, and the files that are made lie in `folder`. */
  static async of(entries: readonly Json[], root: string, folder = root): Promise<OpenApiSpecs> {
    const specs = entries
      .flat()
      .flatMap((entry) => [valueOf(entry, SPEC), valueOf(valueOf(entry, 'httpRequest'), SPEC)]);
    const downloads = new Map<string, string | Error>();
    for (const url of new Set(specs.filter(isUrl)))
      downloads.set(url, await download(url).then(String, (error: Error) => error));
    return new OpenApiSpecs(root, folder, downloads);
  }

  get uploads(): Uploads | undefined {
    return Object.keys(this.files).length > 0 ? toUploads(this.files) : undefined;
  }

  /** Translates an `httpRequest` that names a description. */
  conditionOf(request: Fields): ConformsTo {
    const operation = request.text('operationId') || undefined;
    if (request.flag('not')) request.fail('not', `is not supported beside ${SPEC}; remove it`);
    return { openapi: this.pathOf(request), operation };
  }

  pathOf(holder: Fields): string {
    try {
      return this.#pathOf(holder.value(SPEC) ?? '');
    } catch (error) {
      return holder.fail(SPEC, messageOf(error)) ?? '';
    }
  }

  #pathOf(spec: Json): string {
    if (typeof spec === 'string' && spec.startsWith('file:')) return fileURLToPath(spec);
    if (typeof spec === 'string' && !this.downloads.has(spec) && /^[^\n{]+\.(json|ya?ml)$/i.test(spec))
      return resolve(this.root, spec);
    const text = typeof spec === 'string' ? (this.downloads.get(spec) ?? spec) : stringifyJson(spec);
    if (text instanceof Error) throw text;
    const hash = createHash('sha256').update(text).digest('hex').slice(0, 12);
    const path = resolve(this.folder, `openapi-${hash}.${/^\s*\{/.test(text) ? 'json' : 'yaml'}`);
    this.files[path] = text;
    return path;
  }
}
