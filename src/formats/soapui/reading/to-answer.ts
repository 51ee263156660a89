import type { Json } from '../../../json/json.js';
import type { MockDefinition } from '../../../model/mock-definition.js';
import type { ResponseChoice } from '../../../model/response-definition.js';
import { withContentType, withoutEmpty } from '../../reading/native-spelling.js';
import { type Response, textsIn, type Vars } from '../model.js';
import type { Item, ProjectFile } from './project-file.js';

const SCRIPT = '(req, context) => $soapui.answer(req, context)';

/** Plain responses where nothing depends on the call, and otherwise a script that follows `vars`. */
export function toAnswer(vars: Vars, item: Item, file: ProjectFile): MockDefinition {
  const { service, operation } = vars;
  const { dispatch = '', responses = [] } = operation ?? {};
  const compress = compressionOf(item, file);
  const isPlain =
    !service.onRequestScript &&
    !service.afterRequestScript &&
    ['SEQUENCE', 'RANDOM'].includes(dispatch) &&
    responses.length > 0 &&
    responses.every(isFixed);
  if (!isPlain)
    return { compress, response: SCRIPT, vars: { ...(vars as object), ...outsideValues(vars, item, file) } };
  const choices = responses.map(toChoice);
  if (choices.length === 1) return { compress, ...choices[0], name: undefined };
  return { compress, choose: dispatch === 'RANDOM' ? 'weight' : 'cycle', responses: choices };
}

function isFixed(response: Response): boolean {
  const { script, stripWhitespace, removeEmpty, addressing, attachments, mtom, unusable } = response;
  return (
    ![script, stripWhitespace, removeEmpty, addressing, attachments, mtom === 'forced', unusable].some(
      Boolean,
    ) && !textsIn([response.content, response.headers]).some((text) => text.includes('${'))
  );
}

function toChoice({ name, status, headers = {}, contentType, content, delayMs }: Response): ResponseChoice {
  const lines = Object.entries(headers).map(([key, values]) => [
    key,
    values.length === 1 ? values[0] : values,
  ]);
  return withoutEmpty({
    name: name || undefined,
    statusCode: status === 200 ? undefined : status,
    headers: withContentType(Object.fromEntries(lines) as typeof headers, contentType),
    body: content,
    delay: delayMs,
  });
}

/** By default, SoapUI compresses for a client that accepts it. */
function compressionOf(operation: Item, file: ProjectFile): MockDefinition['compress'] {
  const kinds = new Set(
    operation.children('response').map((each) => each.attribute('compression') ?? '<auto>'),
  );
  const [kind] = kinds;
  if (kinds.size > 1)
    file.warn(
      operation,
      `the responses of "${operation.name}" differ in compression; all follow Accept-Encoding`,
    );
  else if (kind === 'gzip' || kind === 'deflate') return kind;
  return kinds.size > 1 || kind === '<auto>' || undefined;
}

const OUTSIDE = /\$\{(#(?:Env|Global|System)#[\w.-]+|(?:project|workspace)Dir(?=\}))/g;

/** A var for each `${#Env#NAME}`, and a warning for any other value that is not in the project. */
function outsideValues(vars: Vars, item: Item, file: ProjectFile): Record<string, Json> {
  const values: Record<string, Json> = {};
  for (const [, name = ''] of textsIn(vars).flatMap((text) => [...text.matchAll(OUTSIDE)])) {
    const env = /^#Env#(\w+)$/.exec(name)?.[1];
    const reason = env
      ? 'only a file on the command line can read the environment'
      : 'its value is not in the project';
    if (env && file.source.path !== undefined) values[name] = { env, default: '' };
    else file.warn(item, `the expansion \${${name}} gives nothing, since ${reason}; use a project property`);
  }
  return values;
}
