export { messagesOf } from './wsdl.js';
export type { Message, Operation, Part, Port, Wsdl as Contract } from './wsdl.js';
