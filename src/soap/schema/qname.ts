export * from '../../xml/schema/qname.js';
