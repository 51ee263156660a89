import type { RequestListener } from 'node:http';
import type { ControlOptions } from '../control/control-options.js';

/** The control endpoint, whose code is loaded after the mocks, so that a worker starts while it loads. */
export function lazyControlApp(options: ControlOptions): {
  handle: RequestListener;
  load(): Promise<RequestListener>;
} {
  let loading: Promise<RequestListener> | undefined;
  const load = (): Promise<RequestListener> =>
    (loading ??= import('../control/control-app.js').then(({ controlApp }) => controlApp(options)));
  return { load, handle: (incoming, outgoing) => void load().then((app) => app(incoming, outgoing)) };
}
