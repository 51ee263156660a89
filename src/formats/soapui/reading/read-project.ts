import type { ReadMock, Reading, SourceFile } from '../../../config/source-file.js';
import type { MockDefinition } from '../../../model/mock-definition.js';
import { parseLongXml } from '../../../xml/parse-long-xml.js';
import { withoutEmpty } from '../../reading/native-spelling.js';
import type { Project, Service } from '../model.js';
import { checkScript, languageOf } from './check-scripts.js';
import { Item, ProjectFile } from './project-file.js';
import { readOperation } from './read-operation.js';
import { restRoutes, soapRoutes } from './routes.js';
import { toAnswer } from './to-answer.js';
import { WsdlCache } from './wsdl-cache.js';

const DEFAULT_PORT = 8080;

/** One mock for each operation of each MockService, and one that shows a SOAP service's WSDL. */
export async function readProject(source: SourceFile): Promise<Reading> {
  const root = new Item(await parseLongXml(source.text));
  if (root.child('encryptedContent'))
    throw new Error('the project is encrypted; remove its password in SoapUI, and save it again');
  const services = root.children('mockService', 'restMockService');
  if (services.length === 0)
    throw new Error('the project has no MockService; generate one in SoapUI, or serve its WSDL instead');
  const file = new ProjectFile(source, root);
  if (root.textOf('afterLoadScript'))
    file.warn(root, "the project's load script is not run; use a start script");

  const reader = new ServiceReader(file);
  for (const service of services) await reader.read(service);
  return { mocks: reader.mocks, files: reader.cache.texts, warnings: file.warnings };
}

class ServiceReader {
  readonly mocks: ReadMock[] = [];
  readonly cache: WsdlCache;
  readonly #project: Project;
  readonly #names = new Set<string>();

  constructor(private readonly file: ProjectFile) {
    const { name, properties } = file.root;
    this.#project = withoutEmpty({ name, properties, language: languageOf(file) });
    this.cache = new WsdlCache(file);
  }

  async read(item: Item): Promise<void> {
    const { file } = this;
    const service = readService(item, file);
    const shared = { project: this.#project, service };
    const add = (from: Item, label: string, fields: MockDefinition): void => {
      const name = this.#freeName(`${service.name} ${label}`);
      const definition = withoutEmpty({ name, ...addressOf(item, service), ...withoutEmpty(fields) });
      this.mocks.push({ definition, locate: () => file.positionOf(from), namedAfterFile: true });
    };

    const routes =
      service.kind === 'REST' ? restRoutes(item, service.path) : await soapRoutes(item, file, this.cache);
    if (routes.length === 0 && !service.onRequestScript)
      file.warn(item, `"${service.name}" has no operation to serve`);
    routes.forEach(({ item: from, label, conditions, soap }, at) => {
      const operation = readOperation(from, file, soap);
      if (routes.slice(0, at).some((earlier) => earlier.item.name === from.name))
        operation.key = `${from.name} ${at}`;
      add(from, label, { ...conditions, ...toAnswer({ ...shared, operation }, from, file) });
    });
    const wsdl = this.cache.published(routes.flatMap((route) => route.wsdl ?? []));
    // It takes no POST, so an operation that the service leaves out gets a Fault and not a sample.
    if (wsdl) add(item, 'wsdl', { method: 'GET', wsdl, validate: false });
    if (service.onRequestScript) add(item, 'other calls', toAnswer(shared, item, file));
  }

  #freeName(words: string): string {
    const name = (words.match(/[\p{L}\p{N}_]+/gu) ?? ['mock']).join('-');
    let free = name;
    for (let number = 2; this.#names.has(free); number++) free = `${name}-${number}`;
    this.#names.add(free);
    return free;
  }
}

function addressOf(item: Item, { name, path }: Service): MockDefinition {
  const port = Number(item.attribute('port') ?? 0);
  return {
    tag: name || undefined,
    port: port < 1 ? DEFAULT_PORT : port,
    path: path
      .replace(/(?<=.)\/$/, '')
      .replace(/%|(?<=\/)[:*]|[?#]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`),
    mount: true,
  };
}

function readService(item: Item, file: ProjectFile): Service {
  const { name, properties } = item;
  const ignored = {
    'its stop script is not run': item.textOf('stopScript'),
    'the files of its docroot are not served': item.attribute('docroot'),
    'its incoming WS-Security is not applied': item.attribute('incomingWss'),
    'its outgoing WS-Security is not applied': item.attribute('outgoingWss'),
  };
  for (const [what, given] of Object.entries(ignored)) if (given) file.warn(item, `"${name}": ${what}`);
  checkScript(file, item.child('startScript'), 'start', `the start script of "${name}"`);
  checkScript(file, item.child('onRequestScript'), 'onRequest', `the OnRequest script of "${name}"`);
  checkScript(file, item.child('afterRequestScript'), 'afterRequest', `the AfterRequest script of "${name}"`);
  return withoutEmpty({
    name,
    kind: item.element.name === 'mockService' ? 'SOAP' : 'REST',
    path: (item.attribute('path') ?? '/').replace(/^(?!\/)/, '/'),
    properties,
    startScript: item.textOf('startScript'),
    onRequestScript: item.textOf('onRequestScript'),
    afterRequestScript: item.textOf('afterRequestScript'),
  });
}
