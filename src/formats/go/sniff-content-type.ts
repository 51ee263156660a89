const HTML =
  /^\s*<(!doctype html|html|head|script|iframe|h1|div|font|table|a|style|title|b|body|br|p|!--)[ >]/i;

/** The Content-Type that a Go server gives a text for which none is set. An empty body gets none. */
export function sniffContentType(text: string): string | undefined {
  if (text === '') return undefined;
  if (HTML.test(text)) return 'text/html; charset=utf-8';
  if (/^\s*<\?xml/.test(text)) return 'text/xml; charset=utf-8';
  return text.startsWith('%PDF-') ? 'application/pdf' : 'text/plain; charset=utf-8';
}
