// A client's calls share one list of headers, which is then written and parsed once on its way to a script.
import { rememberRecent } from '../model/remember-recent.js';

export const headersAsJson = rememberRecent((rawHeaders: readonly string[]) => JSON.stringify(rawHeaders));

export const headersFromJson = rememberRecent((json) => JSON.parse(json) as string[]);
