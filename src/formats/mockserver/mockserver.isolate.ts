import { forward, override, respond } from './runtime/actions.js';
import { BUILT_INS } from './runtime/built-ins.js';
import { renderMustache } from './runtime/mustache.js';
import { renderVelocity } from './runtime/velocity.js';

/** The scripts of MockServer's expectations see this as `$mockserver`. */
export default {
  respond,
  forward,
  override,
  mustache: renderMustache,
  velocity: renderVelocity,
  builtIns: BUILT_INS,
};
