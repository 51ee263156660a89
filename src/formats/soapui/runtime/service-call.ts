import type { JsonObject } from '../../../json/json.js';
import type { Request } from '../../../sandbox/script-types.js';
import { Opaque } from '../../groovy/runtime/values.js';
import { textsIn, type Vars } from '../model.js';
import type { ScriptKind } from '../script/translate-script.js';
import type { Call } from './call.js';
import { RunContext } from './context.js';
import { expand } from './expand.js';
import { HttpResponse } from './http-response.js';
import { CallView } from './request.js';
import { MockResponse, ModelItem } from './model-items.js';
import { runGroovy, ScriptFailure } from './run-script.js';
import { LastingStore } from './store.js';

export interface Scope {
  readonly vars: Vars;
  readonly state: Record<string, JsonObject | undefined>;
}

/** A write to `context` under a name that the script works out. */
const COMPUTED_NAME = /context\s*(?:(?:\[|\.(?:put|setProperty)\s*\()\s*(?!'|"[^"$]*")\S|\.putAll|\."\$)/;

/** Makes the objects that a call's scripts see, and runs those scripts. */
export class ServiceCall implements Call {
  readonly vars: Vars;
  readonly project: ModelItem;
  readonly service: ModelItem;
  readonly operation?: ModelItem;
  readonly responses: readonly MockResponse[];
  readonly context: RunContext;
  readonly requestContext: RunContext = new RunContext(this, new Map());
  readonly httpResponse = new HttpResponse();
  content: string | null;
  response?: MockResponse;
  sentContent?: string;
  readonly #stores: LastingStore[] = [];
  #texts?: string[];

  constructor(
    readonly request: Request,
    scope: Scope,
  ) {
    const { project, service, operation } = (this.vars = scope.vars);
    const store = (prefix: string, key = `MockService ${service.name}`): LastingStore =>
      this.#stores[this.#stores.push(new LastingStore(scope, key, prefix)) - 1] as LastingStore;
    const isRelated = /^multipart\/related/i.test(request.headers['content-type'] ?? '');
    this.content =
      (isRelated ? request.parts[0]?.text : undefined) ??
      (request.text || (request.method === 'POST' ? '' : null));
    this.context = new RunContext(this, store('context.'));
    this.project = new ModelItem('Project', this, project, store('project.', `Project ${project.name}`));
    this.service = new ModelItem('MockService', this, service, store('service.'));
    const place = `operation.${operation?.key ?? operation?.name}.`;
    this.operation = operation && new ModelItem('MockOperation', this, operation, store(place));
    this.responses = (operation?.responses ?? []).map(
      (response, at) => new MockResponse('MockResponse', this, response, store(`${place}${at}.`)),
    );
  }

  get defaultResponse(): unknown {
    return this.operation?.changes.get('defaultResponse') ?? this.vars.operation?.defaultResponse;
  }

  responseNamed(name: unknown): MockResponse | undefined {
    return this.responses.find(({ written }) => written.name === name);
  }

  variable(name: string): unknown {
    return new Map<string, unknown>([
      ['context', this.context],
      ['mockContext', this.context],
      ['requestContext', this.requestContext],
      ['project', this.project],
      ['mockService', this.service],
      ['mockOperation', this.operation ?? null],
      ['mockResponse', this.response ?? null],
      ['mockRequest', new CallView('MockRequest', this)],
      ['mockRunner', new CallView('MockRunner', this)],
      ['mockResult', new CallView('MockResult', this)],
      ['log', new Opaque('Logger')],
    ]).get(name);
  }

  /** @param label Names the script in an error. */
  run(source: string | undefined, kind: ScriptKind, label: string): unknown {
    if (!source) return null;
    try {
      return runGroovy(source, kind, this.vars.project.language, (name) => this.variable(name));
    } catch (error) {
      throw ScriptFailure.of(label, error);
    }
  }

  /** Runs the start script, if this is the service's first call. */
  start(): void {
    const { startScript, name } = this.vars.service;
    const { changes } = this.service;
    if (!startScript || changes.get('startedBy') === startScript) return;
    changes.set('startedBy', startScript);
    changes.delete('startFailure');
    try {
      this.run(startScript, 'start', `the start script of "${name}"`);
    } catch (error) {
      changes.set('startFailure', (error as ScriptFailure).message);
      console.log((error as ScriptFailure).message);
    }
  }

  needStartScript(name: string, setter = 'context'): void {
    const { startScript } = this.vars.service;
    const failure = startScript && (this.service.changes.get('startFailure') as string | undefined);
    if (!failure || !startScript.includes(setter)) return;
    const isNamed = [`'${name}'`, `"${name}"`].some((quoted) => startScript.includes(quoted));
    const isMember = [...startScript.matchAll(/\.(\w+)\s*=/g)].some(([, member]) => member === name);
    if (isNamed || (setter === 'context' && (isMember || COMPUTED_NAME.test(startScript))))
      throw new ScriptFailure(`"${name}" is not set, because ${failure}`);
  }

  expandForScript(text: string, context: RunContext): string {
    return expand(text, context, { isTrusted: true });
  }

  isInProject(text: string): boolean {
    const { project, service, operation } = this.vars;
    this.#texts ??= textsIn([project, service, operation]).map((each) => each.replaceAll('\\', ''));
    const wanted = text.replaceAll('\\', '');
    return this.#texts.some((each) => each.includes(wanted));
  }

  save(): void {
    for (const store of this.#stores) store.save();
  }
}
