import type { Files } from '../../base/files.js';
import type { Locations } from '../../base/locations.js';
import { isRecord } from '../../json/json.js';
import { Documents, itemsOf, type Node, nodeOf, textOf } from '../../match/api-schema/documents.js';
import { Schemas } from '../../match/api-schema/read-schemas.js';
import type { Api, Messages, Operation } from './api.js';
import { MessageReader } from './message-reader.js';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];
const MOST_BASE_PATHS = 16;

/** Mocks that are added together share one reading. @throws when the file cannot be served at all. */
export function readApi(path: string, files: Files, locations?: Locations): Promise<Api> {
  return files.shared(`openapi ${JSON.stringify([path, locations])}`, (shared) => {
    const documents = new Documents(path, shared, locations);
    checkVersion(documents);
    return { documents, operations: listOperations(documents) };
  });
}

function checkVersion({ path, root }: Documents): void {
  const version = root.openapi ?? root.swagger ?? root.swaggerVersion;
  if (version === undefined)
    throw new Error(`${path} is not an OpenAPI file, since it has no "openapi" or "swagger" key`);
  if (!/^[23](?:\.|$)/.test(String(version as string)))
    throw new Error(
      `${path} has version ${String(version as string)}; Swagger 2.0 and OpenAPI 3 can be read`,
    );
}

function listOperations(documents: Documents): Operation[] {
  const { root } = documents;
  const reader = new MessageReader(documents, new Schemas(documents));
  const usualBases = root.swagger ? [textOf(root.basePath) ?? ''] : (basePathsOf(root) ?? []);
  const operations = new Map<string, Operation>();
  for (const [written, given] of Object.entries(documents.follow(root.paths))) {
    if (written.startsWith('x-')) continue;
    const item = { ...documents.follow(given), ...nodeOf(given) };
    const path = written.startsWith('/') ? written : `/${written}`;
    if (path !== written)
      documents.warn(['paths', written], `a path must start with a slash; it is served as ${path}`);
    for (const method of Object.keys(item).filter((key) => METHODS.includes(key.toLowerCase()))) {
      const warn = (message: string): void => documents.warn(['paths', written, method], message);
      if (!isRecord(item[method])) {
        warn('an operation must be an object; this one is not served');
        continue;
      }
      const node = documents.follow(item[method]);
      const route = `${method.toUpperCase()} ${path}`;
      const id = textOf(node.operationId) || route;
      if (operations.has(id)) warn(`another operation is called "${id}" too; this one goes by "${route}"`);
      if (Object.keys(nodeOf(node.responses)).length === 0)
        warn('it declares no response, so it answers 200 with no body');
      const name = operations.has(id) ? route : id;
      let messages: Messages | undefined;
      operations.set(name, {
        name,
        route,
        method: method.toUpperCase(),
        path,
        basePaths: basePathsOf(node) ?? basePathsOf(item) ?? usualBases,
        output: true,
        messages: () => (messages ??= reader.messages(path, item, node)),
      });
    }
  }
  if (operations.size === 0)
    documents.warn(['paths'], 'the file declares no operation, so nothing is served');
  return [...operations.values()];
}

function basePathsOf({ servers }: Node): string[] | undefined {
  const urls = itemsOf(servers).flatMap((server) => {
    const { url, variables } = nodeOf(server);
    let spellings = [textOf(url) ?? ''];
    for (const [name, variable] of Object.entries(nodeOf(variables))) {
      const values = [nodeOf(variable).default ?? `{${name}}`, ...itemsOf(nodeOf(variable).enum)].map(String);
      const filled = spellings.flatMap((each) => values.map((value) => each.split(`{${name}}`).join(value)));
      spellings = [...new Set(filled)].slice(0, MOST_BASE_PATHS);
    }
    return spellings;
  });
  // What comes before the first slash is a host, unless it is a plain word.
  const paths = urls.map((url) =>
    url.replace(/^(?:[^/]*\/\/[^/]*|[^/]*[.:{][^/]*)/, '').replace(/[?#].*/s, ''),
  );
  return paths.length > 0 ? [...new Set(paths)].slice(0, MOST_BASE_PATHS) : undefined;
}
