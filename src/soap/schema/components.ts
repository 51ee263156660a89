export * from '../../xml/schema/components.js';
