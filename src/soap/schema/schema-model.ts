export * from '../../xml/schema/schema-model.js';
