import { parseJson } from '../../json/parse-json.js';
import type { FaultOutput } from '../../sandbox/script-runner.js';
import { withoutXmlDeclaration } from './envelope.js';
import { plainContent } from './json-to-xml.js';
import type { SoapVersion } from './version.js';

/** A comment, an instruction or a tag, whose group is `/` for an end tag. CDATA is matched only to be passed over. */
const MARKUP =
  /<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)|<(\/?)(?:[^<>"']|"[^"<]*"|'[^'<]*')*>/g;

/** The content of a fault's detail. SOAP 1.2 allows only elements there, while 1.1 clients read text too. */
export function detailOf({ detailJson, detailXml }: FaultOutput, version: SoapVersion): string | undefined {
  const entries =
    detailJson === undefined
      ? detailXml === undefined
        ? undefined
        : [withoutXmlDeclaration(detailXml)]
      : entriesOf(detailJson);
  return (version === '1.2' ? entries?.map(withTextInElements) : entries)?.join('');
}

function entriesOf(json: string): string[] {
  const data = parseJson(json);
  return Array.isArray(data)
    ? data.map((item, at) => plainContent(item, `detail[${at}]`))
    : [plainContent(data, 'detail')];
}

/** Puts each stretch of text that lies in no element into a `<text>`. */
function withTextInElements(xml: string): string {
  const wrapped = (text: string): string => (/[^ \t\r\n]/.test(text) ? `<text>${text}</text>` : text);
  let result = '';
  let done = 0;
  let depth = 0;
  for (const { 0: markup, 1: slash, index } of xml.matchAll(MARKUP)) {
    if (markup.startsWith('<![')) continue;
    const before = xml.slice(done, index);
    result += (depth === 0 ? wrapped(before) : before) + markup;
    done = index + markup.length;
    if (slash === '/') depth--;
    else if (slash === '' && !markup.endsWith('/>')) depth++;
  }
  return result + wrapped(xml.slice(done));
}
