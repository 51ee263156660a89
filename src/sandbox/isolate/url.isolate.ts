// Version 14: later ones need SharedArrayBuffer, which the sandbox removes.
import { URL, URLSearchParams } from 'whatwg-url';

const sample = new URL('http://localhost');

export default {
  URL,
  URLSearchParams,
  // Only instances lead to the library's inner classes. Being here, those are frozen with the rest.
  samples: [sample, sample.searchParams, sample.searchParams.keys()],
};
