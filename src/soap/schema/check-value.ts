export * from '../../xml/schema/check-value.js';
