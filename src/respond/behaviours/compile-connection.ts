import { FieldError } from '../../base/errors.js';
import type { ConnectionDefinition } from '../../model/response-definition.js';
import type { ConnectionPlan } from '../delivery/delivery.js';
import { onlyOneOf, type Site, within } from '../site.js';
import { timerMs } from './compile-delay.js';

export function compileConnection(definition: ConnectionDefinition, site: Site): ConnectionPlan {
  const { close, closeDelay, chunkSize, header } = definition;
  const contentLength = definition.contentLength === true ? undefined : definition.contentLength;
  onlyOneOf(
    { chunkSize, contentLength: contentLength === false ? undefined : contentLength },
    'say where the body ends',
    site,
  );
  if (close === false && closeDelay !== undefined) {
    throw new FieldError(
      [...site.field, 'closeDelay'],
      'has no effect with close: false; remove one of them',
    );
  }
  const closes = close ?? (contentLength === false && chunkSize === undefined);
  const closeAfterMs =
    closeDelay === undefined ? (closes ? 0 : undefined) : timerMs(closeDelay, within(site, 'closeDelay'));
  return {
    closeAfterMs,
    chunkSize,
    contentLength,
    header: header ?? (closeAfterMs === 0 ? 'close' : undefined),
  };
}
