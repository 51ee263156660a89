export type * from './source-file.js';
