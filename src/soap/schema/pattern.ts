export * from '../../xml/schema/pattern.js';
