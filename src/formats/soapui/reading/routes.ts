// Which calls reach each operation of a service.
import type { MatchDefinition } from '../../../model/match-definition.js';
import type { MockDefinition } from '../../../model/mock-definition.js';
import { ENVELOPE } from '../../../respond/envelope/namespaces.js';
import { MEDIA_TYPE } from '../../../respond/envelope/version.js';
import type { Message, Operation } from '../../../soap/wsdl/wsdl.js';
import { exactly } from '../../reading/native-spelling.js';
import type { Item, ProjectFile } from './project-file.js';
import type { SoapBinding } from './read-response.js';
import type { CachedWsdl, WsdlCache } from './wsdl-cache.js';

export interface Route {
  readonly item: Item;
  /** For the mock's name. */
  readonly label: string;
  readonly conditions: Pick<MockDefinition, 'method' | 'match'>;
  readonly soap?: SoapBinding;
  readonly wsdl?: CachedWsdl;
}

/** An action takes every path that begins with its own, and the longest wins. */
export function restRoutes(service: Item, servicePath: string): Route[] {
  const pathOf = (item: Item): string => item.attribute('resourcePath') ?? '';
  const lengthOf = (item: Item): number => pathOf(item).replace(PARAMETER, '*').length;
  return service
    .children('restMockAction')
    .sort((one, other) => lengthOf(other) - lengthOf(one))
    .map((item) => {
      const method = item.attribute('method') ?? 'GET';
      const start = `${servicePath}/${pathOf(item)}`.replace(/\/+/g, '/');
      const whole = pathOf(item) === '' ? servicePath : start;
      return {
        item,
        label: `${method} ${pathOf(item)}`,
        conditions: { method, match: { path: beginning(whole) } },
      };
    });
}

const PARAMETER = /\{[^{}/]+\}/g;

function beginning(path: string): MatchDefinition['path'] {
  const pieces = path.split(PARAMETER);
  if (pieces.length === 1) return { prefix: path };
  return { regex: `^${pieces.map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('[^/]+')}` };
}

/** The first element in the Body decides. The action and the SOAP version count only if the service says so. */
export async function soapRoutes(service: Item, file: ProjectFile, cache: WsdlCache): Promise<Route[]> {
  const routes: Route[] = [];
  for (const item of service.children('mockOperation')) {
    const name = item.attribute('operation') ?? item.name;
    const face = file.root.children('interface').find((each) => each.name === item.attribute('interface'));
    const listed = face?.children('operation').find((each) => each.name === name);
    const action = listed?.attribute('action');
    const version = face?.attribute('soapVersion') === '1_2' ? '1.2' : '1.1';
    const wsdl = face && (await cache.of(face));
    const namesakes = (wsdl?.wsdl.ports ?? [])
      .flatMap(({ operations }) => operations)
      .filter((each) => each.name === (listed?.attribute('bindingOperationName') ?? name));
    const fit = (each: Operation): number =>
      2 * Number(each.soapAction === (action ?? '')) + Number(each.version === version);
    const [operation] = namesakes.sort((one, other) => fit(other) - fit(one));
    if (!face || (wsdl && !operation))
      file.warn(item, `"${item.name}" is in no WSDL of the project, so it is told by its action or name`);

    const request: MatchDefinition = {
      ...(operation && !operation.input.problem ? byElement(operation.input, action) : byName(name, action)),
      ...(service.isOn('require-soap-action') && byAction(action)),
      ...(service.isOn('require-soap-version') && { xpath: `namespace-uri(/*) = '${ENVELOPE[version]}'` }),
    };
    const others = [
      service.attribute('faultMockOperation') === item.name && { soapOperation: 'Fault' },
      service.attribute('dispatchResponseMessages') === 'true' &&
        operation?.output &&
        byElement(operation.output, action),
    ].filter((each) => typeof each === 'object');
    const match = others.length > 0 ? { anyOf: [request, ...others] } : request;
    const usesSwaRef = wsdl?.wsdl.documents.some(({ text }) => text.includes('swaRef')) ?? false;
    const soap = { mediaType: MEDIA_TYPE[version], usesSwaRef };
    routes.push({ item, label: item.name, conditions: { method: 'POST', match }, soap, wsdl });
  }
  return routes;
}

const byAction = (action: string | undefined): MatchDefinition => ({
  soapAction: action ? exactly(action) : { optional: true, equals: '' },
});

function byElement({ body: [part] }: Message, action: string | undefined): MatchDefinition {
  if (!part) return { soapOperation: { absent: true }, ...byAction(action) };
  const { name, namespace } = part.element;
  const namespaces = new Set([namespace, part.toleratedNamespace ?? namespace]);
  const names = [...namespaces].map((each) => `{${each}}${name}`);
  return { soapOperation: names.length === 1 ? names[0] : names };
}

function byName(name: string, action: string | undefined): MatchDefinition {
  const soapOperation = [name, `${name}Request`].map((each) => each.replaceAll(':', '_'));
  return action ? { anyOf: [{ soapOperation }, byAction(action)] } : { soapOperation };
}
