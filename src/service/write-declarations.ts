import { blockOf, propertyName, type ServiceTypes } from './service-types.js';

export const FIRST_WORDS = '// Written by `mockwright types`';

/** The text of a `.d.ts` file. It needs no other file, since a server that runs in Docker leaves no package to import. */
export function writeDeclarations(
  { operations, reply, definitions }: ServiceTypes,
  sourceName: string,
): string {
  const members = [...operations].map(([name, types]) => {
    const lines = Object.entries(types).map(([key, type]) => `${key}: ${type};`);
    return `${propertyName(name)}: ${blockOf(lines)};`;
  });
  return `${FIRST_WORDS} from ${sourceName.replace(/\s/g, ' ')}. Run that again rather than edit this file.
/* eslint-disable */
// @ts-ignore: without the package, what this file does not declare itself is untyped.
import type * as Mockwright from 'mockwright/scripts';

export interface Operations ${blockOf(members)}

${definitions}

${HANDLER_TYPES}

type TypedOptions<Operation extends Operations[keyof Operations]> = ${reply};

${GLOBALS}
`;
}

// `~reply` and `~fault` exist only as types. The package's own `reply` and `fault` have them too.
const HANDLER_TYPES = `/** For each operation, the function that answers it. \`State\` is the type of \`context.state\`. */
export type Handlers<State = Record<string, any>> = {
  [Name in keyof Operations]: (req: Request<Name>, context: Context<State>) => Result<Name> | Promise<Result<Name>>;
};

export type Request<Name extends keyof Operations = keyof Operations> = Omit<Mockwright.Request, 'input' | 'inputHeaders'> & {
  readonly input: Operations[Name]['input'];
  readonly inputHeaders: Operations[Name]['inputHeaders'];
};

export type Context<State = Record<string, any>> = Omit<Mockwright.Context, 'state' | 'reply' | 'fault'> & {
  state: State;
  readonly reply: typeof reply;
  readonly fault: typeof fault;
};

/** What a handler may return. Nothing at all leaves the sample. */
export type Result<Name extends keyof Operations> =
  | Operations[Name]['output']
  | Xml
  | Reply<TypedOptions<Operations[Name]>>
  | Fault<keyof Operations[Name]['faults']>
  | void;

type Xml = { toJSON(): string } | \`<\${string}\`;
type Reply<Options> = { readonly '~reply': Options };
type Fault<Name> = { readonly '~fault': Name };
type ValueAt<Holder, Key> = Holder extends unknown ? Holder[Key & keyof Holder] : never;
type KeysOf<Holder> = Holder extends unknown ? keyof Holder : never;
type Faults = Operations[keyof Operations]['faults'];`;

const GLOBALS = `type ScriptCrypto = Pick<Mockwright.Context['crypto'], 'hash' | 'hmac'>;

declare global {
  /** A response with its own status or headers. */
  function reply<Options = { body?: any; soapHeader?: any }>(
    options?: Omit<Mockwright.ReplyOptions, KeysOf<Options>> & NoInfer<Options>,
  ): Reply<Options>;
  /** A SOAP Fault in the request's version. Return it or throw it. */
  function fault<Name extends KeysOf<Faults> = never>(
    options?:
      | string
      | (Omit<Mockwright.FaultOptions, 'name' | 'detail'> & {
          name?: Name;
          detail?: [Name] extends [never] ? unknown : ValueAt<Faults, Name> | Xml;
        }),
  ): Fault<NoInfer<Name>>;
  var xml: Mockwright.Context['xml'];
  var fake: Mockwright.Context['fake'];
  var jwt: Mockwright.Context['jwt'];
  // A browser's types, or Node's, may have declared \`crypto\` already.
  interface Crypto extends ScriptCrypto {
    randomUUID(): \`\${string}-\${string}-\${string}-\${string}-\${string}\`;
  }
  var crypto: typeof globalThis extends { onmessage: any } ? Crypto : typeof globalThis extends { process: any } ? NodeCrypto : Crypto;
}

// @ts-ignore: Node's types may be absent.
type NodeCrypto = import('crypto').webcrypto.Crypto;
// @ts-ignore
declare module 'crypto' {
  namespace webcrypto {
    interface Crypto extends ScriptCrypto {}
  }
}`;
