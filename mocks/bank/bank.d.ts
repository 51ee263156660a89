// Written by `mockwright types` from bank.wsdl. Run that again rather than edit this file.
/* eslint-disable */
// @ts-ignore: without the package, what this file does not declare itself is untyped.
import type * as Mockwright from 'mockwright/scripts';

export interface Operations {
  GetBalance: {
    input: Input.GetBalance;
    inputHeaders: {};
    output: Output.GetBalanceResponse;
    outputHeaders: { [key: string]: never };
    faults: {};
  };
  ListTransfers: {
    input: Input.ListTransfers;
    inputHeaders: {};
    output: Output.ListTransfersResponse;
    outputHeaders: { [key: string]: never };
    faults: {};
  };
  Transfer: {
    input: Input.Transfer;
    inputHeaders: {};
    output: Output.TransferResponse | Output.Booking;
    outputHeaders: { [key: string]: never };
    faults: { UnknownAccount: Output.UnknownAccount; InsufficientFunds: Output.InsufficientFunds };
  };
  GetBranch: {
    input: Input.GetBranch;
    inputHeaders: {};
    output: Output.GetBranchResponse;
    outputHeaders: { [key: string]: never };
    faults: {};
  };
}

/** Data as a script reads it. */
export namespace Input {
  interface GetBalance {
    $type?: string;
  }
  interface ListTransfers {
    offset?: number;
    limit?: number;
  }
  interface Transfer {
    to: string;
    amount: string;
    notifyUrl?: string;
  }
  interface GetBranch {
    $type?: string;
  }
}

/** Data as a script may write it. */
export namespace Output {
  interface GetBalanceResponse {
    account: string;
    owner: string;
    balance: string | number | bigint;
  }
  interface ListTransfersResponse {
    transfer?: readonly Output.Booking[] | null | undefined;
    nextOffset?: number | null | undefined;
  }
  interface UnknownAccount {
    account: string;
  }
  interface InsufficientFunds {
    balance: string | number | bigint;
  }
  interface TransferResponse {
    transfer: Output.Booking;
  }
  interface Booking {
    id: number;
    from: string;
    to: string;
    amount: string | number | bigint;
    bookedAt: string | globalThis.Date;
  }
  interface GetBranchResponse {
    city: string;
    phone: string;
  }
}

/** For each operation, the function that answers it. `State` is the type of `context.state`. */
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

type Xml = { toJSON(): string } | `<${string}`;
type Reply<Options> = { readonly '~reply': Options };
type Fault<Name> = { readonly '~fault': Name };
type ValueAt<Holder, Key> = Holder extends unknown ? Holder[Key & keyof Holder] : never;
type KeysOf<Holder> = Holder extends unknown ? keyof Holder : never;
type Faults = Operations[keyof Operations]['faults'];

type TypedOptions<Operation extends Operations[keyof Operations]> = {
  body?: Operation['output'] | Xml | Fault<keyof Operation['faults']>;
  soapHeader?: Operation['outputHeaders'] | Xml;
};

type ScriptCrypto = Pick<Mockwright.Context['crypto'], 'hash' | 'hmac'>;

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
  // A browser's types, or Node's, may have declared `crypto` already.
  interface Crypto extends ScriptCrypto {
    randomUUID(): `${string}-${string}-${string}-${string}-${string}`;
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
}
