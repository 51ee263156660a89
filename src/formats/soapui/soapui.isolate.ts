import { answer } from './runtime/answer.js';

export default { answer };
