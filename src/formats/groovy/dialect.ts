export { groovyDialect } from '../touk/dialect.js';
