// `mockwright/scripts`: what the declarations of `mockwright types` import. Unlike the library, it needs no types of Node.
// oxlint-disable-next-line typescript/triple-slash-reference -- an import cannot bring in wildcard modules
/// <reference path="./tables.d.ts" />

export type { CallbackOptions, FaultOptions, ReplyOptions } from '../dist/types/sandbox/isolate/reply.js';
export type { Context, Request } from '../dist/types/sandbox/script-types.js';
