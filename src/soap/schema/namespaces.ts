export * from '../../xml/schema/namespaces.js';
