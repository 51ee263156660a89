/** The build that needs no Node API. */
declare module 'handlebars/dist/cjs/handlebars.js' {
  export { default } from 'handlebars';
}
