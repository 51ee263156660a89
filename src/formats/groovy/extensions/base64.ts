import { base64FromBytes, bytesFromLatin1, latin1FromBytes } from '../../../sandbox/isolate/encodings.js';
import { decodeBase64, hex } from '../runtime/bytes.js';
import { raise, raising } from '../runtime/exceptions.js';
import type { Extension } from '../runtime/extension.js';
import { JavaObject, type Methods, needText, wrongArgument } from '../runtime/values.js';

class Codec extends JavaObject {
  constructor(
    readonly kind: 'Base64.Encoder' | 'Base64.Decoder',
    readonly variant: 'basic' | 'url' | 'mime',
    readonly pads = true,
  ) {
    super();
  }

  toString(): string {
    return this.kind;
  }
}

function encode({ variant, pads }: Codec, bytes: unknown): string {
  const padded = base64FromBytes(bytes instanceof Uint8Array ? bytes : wrongArgument('bytes', bytes));
  const text = pads ? padded : padded.replaceAll('=', '');
  if (variant === 'url') return text.replaceAll('+', '-').replaceAll('/', '_');
  return variant === 'mime' ? text.replace(/.{76}(?!$)/g, '$&\r\n') : text;
}

function decode({ variant }: Codec, given: unknown): Uint8Array {
  const text = given instanceof Uint8Array ? latin1FromBytes(given) : needText(given);
  const foreign = variant === 'url' ? /[^\w=-]/g : /[^A-Za-z\d+/=]/g;
  const digits = text.replace(foreign, (sign) =>
    variant === 'mime'
      ? ''
      : raise('java.lang.IllegalArgumentException', `Illegal base64 character ${hex(sign.charCodeAt(0), 1)}`),
  );
  return raising('java.lang.IllegalArgumentException', () =>
    decodeBase64(digits.replaceAll('-', '+').replaceAll('_', '/')),
  );
}

const ENCODER_METHODS: Methods<Codec> = {
  encodeToString: encode,
  encode: (self, bytes) => bytesFromLatin1(encode(self, bytes)),
  withoutPadding: ({ kind, variant }) => new Codec(kind, variant, false),
};

export const BASE64: Extension = {
  classes: {
    'java.util.Base64': {
      methods: {
        getEncoder: () => new Codec('Base64.Encoder', 'basic'),
        getUrlEncoder: () => new Codec('Base64.Encoder', 'url'),
        getMimeEncoder: () => new Codec('Base64.Encoder', 'mime'),
        getDecoder: () => new Codec('Base64.Decoder', 'basic'),
        getUrlDecoder: () => new Codec('Base64.Decoder', 'url'),
        getMimeDecoder: () => new Codec('Base64.Decoder', 'mime'),
      },
    },
  },
  methods: { 'Base64.Encoder': ENCODER_METHODS, 'Base64.Decoder': { decode } },
};
