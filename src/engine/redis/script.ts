import { createHash } from 'node:crypto';

export type Argument = string | number | Buffer;

/** Lua, which Redis runs as one atomic step. */
export interface Script {
  readonly lua: string;
  readonly sha: string;
}

export const script = (lua: string): Script => ({ lua, sha: createHash('sha1').update(lua).digest('hex') });
