import type { Ajv } from 'ajv';
import formats from 'ajv-formats';

const fits = (name: 'uri' | 'uri-template' | 'hostname' | 'ipv4' | 'ipv6', text: string): boolean => {
  const format = formats.default.get(name) as RegExp | ((text: string) => boolean);
  return format instanceof RegExp ? format.test(text) : format(text);
};

const LOCAL_PART = /^(?:[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*|"(?:[ !#-[\]-~]|\\[ -~])*")$/;

/** The mailbox of RFC 5321. */
function isEmail(text: string): boolean {
  const [, local = '', domain = ''] = /^(.*)@(.*[^.])$/.exec(text.length > 1000 ? '' : text) ?? [];
  const [, version6, address] = /^\[(IPv6:)?(.*)\]$/i.exec(domain) ?? [];
  if (!LOCAL_PART.test(local)) return false;
  return address === undefined ? fits('hostname', domain) : fits(version6 ? 'ipv6' : 'ipv4', address);
}

/** Those that ajv-formats gets wrong. */
const CORRECTED: Record<string, (text: string) => boolean> = {
  // Its own takes only hosts on the public internet.
  url: (text) => /^[a-z][a-z\d+.-]*:\/\/\S+$/i.test(text) && URL.canParse(text),
  email: isEmail,
  // The path may be empty, as in `magnet:?xt=…`.
  uri: (text) => fits('uri', text.replace(/^([^:/?#]+:)(?=[?#]|$)/, '$1/')),
  // A variable's name may have dots, and the text around it apostrophes.
  'uri-template': (text) => fits('uri-template', text.replace(/(?<=\w)\.(?=\w)|'(?![^{]*\})/g, '_')),
  // Its own overflows the stack on a few megabytes, and passes any text with an empty line.
  byte(text) {
    const joined = text.replace(/\r?\n/g, '');
    return joined.length % 4 === 0 && !/[^A-Za-z\d+/]/.test(joined.replace(/==?$/, ''));
  },
};

export function addFormats(ajv: Ajv): void {
  formats.default(ajv);
  for (const [name, test] of Object.entries(CORRECTED)) ajv.addFormat(name, test);
}
