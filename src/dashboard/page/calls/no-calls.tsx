import type { ServerStatus } from '../../../control/api-types.js';
import { linkTo } from '../shell/location.js';
import { MOCK_PREFIX } from '../shell/spaces.js';
import { Empty } from '../ui/layout.js';

export function NoCalls({ status: { mocks } }: { status: ServerStatus }) {
  const simple = mocks.find(
    ({ path = '/', methods }) => /^[\w/.-]+$/.test(path) && methods?.includes('GET') !== false,
  );
  const mock = simple ?? mocks[0];
  if (!mock) {
    return (
      <Empty title="No calls yet">
        <p>
          Add a mock and call it. Each request appears here as it arrives, with the answer that it got and
          why.
        </p>
        <a class="button primary" href={linkTo({ view: 'mocks', query: { new: 'mock' } })}>
          Add a mock
        </a>
      </Empty>
    );
  }
  const url = Object.assign(new URL(mock.origin), {
    hostname: location.hostname,
    pathname: MOCK_PREFIX + (simple?.path ?? '/'),
  });
  return (
    <Empty title="No calls yet">
      <p>
        Point your application at <code>{url.origin + MOCK_PREFIX}</code>, or send a request yourself. It
        appears here as it arrives.
      </p>
      <pre class="sample">
        curl {url.protocol === 'https:' && '--insecure '}
        {url.href}
      </pre>
    </Empty>
  );
}
