export * from '../../xml/schema/builtins.js';
