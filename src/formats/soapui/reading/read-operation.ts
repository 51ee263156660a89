import { withoutEmpty } from '../../reading/native-spelling.js';
import { type Operation, type Query, textsIn } from '../model.js';
import { checkExpansions, checkScript, checkXPath } from './check-scripts.js';
import type { Item, ProjectFile } from './project-file.js';
import { describeResponse, readResponse, type SoapBinding } from './read-response.js';

const STYLES = ['SEQUENCE', 'RANDOM', 'XPATH', 'QUERY_MATCH', 'SCRIPT'];

/** Reads a MockOperation or a REST MockAction. */
export function readOperation(item: Item, file: ProjectFile, soap?: SoapBinding): Operation {
  const { name } = item;
  const dispatch = item.textOf('dispatchStyle')?.trim() ?? 'SEQUENCE';
  const responses = item.children('response').map((each) => {
    const response = readResponse(each, file, soap);
    checkScript(file, each.child('script'), 'response', `the script of ${describeResponse(each)}`);
    for (const text of textsIn([response.content, response.headers])) checkExpansions(file, each, text);
    return response;
  });
  if (responses.length === 0) file.warn(item, `"${name}" has no response, so its calls get an error`);
  if (!STYLES.includes(dispatch))
    file.warn(
      item,
      `"${name}" is dispatched by ${dispatch}, which is not supported, so its calls get an error`,
    );

  // Every operation keeps the text, also after its style has been changed.
  const dispatchPath =
    dispatch === 'SCRIPT' || dispatch === 'XPATH' ? item.textOf('dispatchPath') : undefined;
  if (dispatch === 'SCRIPT')
    checkScript(file, item.child('dispatchPath'), 'dispatch', `the dispatch script of "${name}"`);
  if (dispatch === 'XPATH') checkXPath(file, item, dispatchPath ?? '', `the XPath of "${name}"`);
  return withoutEmpty({
    name,
    dispatch,
    dispatchPath,
    queries: dispatch === 'QUERY_MATCH' ? readQueries(item, file) : undefined,
    defaultResponse: item.textOf('defaultResponse') ?? responses[0]?.name,
    responses,
  });
}

function readQueries(operation: Item, file: ProjectFile): Query[] {
  return (operation.child('dispatchConfig')?.children('query') ?? []).flatMap((item) => {
    const path = item.textOf('query');
    if (!path || item.textOf('disabled') === 'true') return [];
    const name = item.textOf('name') ?? '';
    checkXPath(file, item, path, `the query "${name}" of "${operation.name}"`);
    return { name, path, value: item.child('match')?.text ?? '', response: item.textOf('response') ?? '' };
  });
}
