import type { Engine } from '../../engine/engine.js';
import { FieldError, formatProblem, type Problem, Refusal, TextSyntaxError } from '../../base/errors.js';
import { mapPaced } from '../../base/pacer.js';
import { runTask } from '../../config/offload/text-task.js';
import type { Reply } from '../../http/reply.js';
import { writeLongToukConfiguration } from './configuration.js';
import { findSchema } from './find-schema.js';
import { type Command, readCommandTask } from './read-command.js';
import { eventXml, exceptionReply, mockXml, xmlReply } from './replies.js';
import { readSettings } from './settings.js';
import { toDefinition } from './to-definition.js';

interface ServerControl {
  /** `POST /serverControl`: addMock, peekMock or removeMock. */
  post(text: string): Promise<Reply>;
  /** `GET /serverControl` */
  list(): Promise<Reply>;
  /** `GET /serverControl/configuration` */
  configuration(): Promise<Reply>;
}

/** TouK's XML control protocol. The files that a request names must lie in `root`. */
export function serverControl(engine: Engine, root: string): ServerControl {
  return {
    async post(text) {
      try {
        const { value: command } = await runTask(readCommandTask, text);
        return await (command.kind === 'addMock'
          ? add(engine, root, command.values)
          : report(engine, command));
      } catch (error) {
        if (error instanceof TextSyntaxError) {
          return exceptionReply(`line ${error.line}, column ${error.column}: ${error.message}`);
        }
        if (error instanceof FieldError) return exceptionReply(error.message);
        if (!(error instanceof Refusal)) throw error;
        const exact = error.problems.map(exactText).find(Boolean);
        // The client needs the exact text, which has no room for the cause.
        if (exact) engine.options.log.warn(error.message);
        return exceptionReply(exact ?? error.problems.map(formatProblem).join('\n'));
      }
    },
    async list() {
      const byName = engine.mocks.definitions().sort((a, b) => (a.name < b.name ? -1 : 1));
      return xmlReply('mocks', (await mapPaced(byName, mockXml)).join(''));
    },
    async configuration() {
      const body = Buffer.from(await writeLongToukConfiguration(engine.mocks.list()));
      return { status: 200, headers: ['content-type', 'text/plain; charset=utf-8'], body };
    },
  };
}

/** TouK's client chooses its exception by comparing the whole message. */
function exactText({ field, message }: Problem): string | undefined {
  if (message.startsWith('System.exit is forbidden')) return 'System.exit is forbidden';
  return field === 'schema' ? 'mock request schema is invalid schema' : undefined;
}

async function add(engine: Engine, root: string, values: Record<string, unknown>): Promise<Reply> {
  await engine.mocks.change(() => {
    if (typeof values.name === 'string' && engine.mocks.find(values.name)) {
      throw new Refusal('conflict', 'mock already registered');
    }
    const definition = toDefinition(readSettings(values), (name) => findSchema(name, [root]));
    return { add: [{ definition, baseDir: root, root }] };
  });
  return xmlReply('mockAdded');
}

async function report(
  engine: Engine,
  { kind, name = '', skipReport }: Exclude<Command, { kind: 'addMock' }>,
): Promise<Reply> {
  let mockId = 0;
  const identify = (): void => {
    const mock = engine.mocks.find(name);
    if (!mock) throw new Refusal('not-found', 'mock not registered');
    mockId = mock.id;
  };
  if (kind === 'peekMock') identify();
  else {
    await engine.mocks.change(() => {
      identify();
      return { remove: [name] };
    });
  }
  // Read after the removal, so that no call falls between the two.
  const { entries } = skipReport ? { entries: [] } : await engine.journal.read({ mockId });
  return xmlReply(
    kind === 'peekMock' ? 'mockPeeked' : 'mockRemoved',
    (await mapPaced(entries, eventXml)).join(''),
  );
}
