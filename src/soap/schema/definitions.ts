export * from '../../xml/schema/definitions.js';
