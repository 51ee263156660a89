import type { MockStatus } from '../../../control/api-types.js';
import { itemPath } from '../api/request.js';
import { draftOf } from '../editor/drafts.js';
import { countOf, formatCount } from '../text/figures.js';
import { UnsavedMark } from '../ui/badges.js';

interface PortHeading {
  port: number;
  secure: boolean;
  count: number;
}

export type MockRow = MockStatus | PortHeading;

export const MOCK_COLUMNS = (
  <>
    <span class="name">Name</span>
    <span class="method">Method</span>
    <span class="main">Path</span>
    <span class="number">Hits</span>
    <span class="number">Uses left</span>
  </>
);

/** The mocks in their order, under a heading for each port. */
export function rowsByPort(mocks: readonly MockStatus[]): MockRow[] {
  const rows: MockRow[] = [];
  let heading: PortHeading | undefined;
  for (const mock of mocks.toSorted((a, b) => a.port - b.port)) {
    if (heading?.port !== mock.port) {
      rows.push((heading = { port: mock.port, secure: mock.origin.startsWith('https'), count: 0 }));
    }
    heading.count++;
    rows.push(mock);
  }
  return rows;
}

export const mockRow = (row: MockRow) => ('name' in row ? <MockCells mock={row} /> : portHeading(row));

const portHeading = ({ port, secure, count }: PortHeading) => (
  <>
    <strong>Port {port}</strong> {secure && 'HTTPS · '}
    {countOf(count, 'mock')}
  </>
);

const MockCells = ({ mock }: { mock: MockStatus }) => (
  <>
    <span class="name" title={mock.name}>
      {draftOf(itemPath('mocks', mock.name)) && <UnsavedMark />}
      {mock.name}
    </span>
    <span class={mock.methods ? 'method' : 'method faint'}>{mock.methods?.join(', ') ?? 'any'}</span>
    <span class={(mock.path ?? mock.pathHint) ? 'main mono' : 'main faint'}>
      {mock.path ?? mock.pathHint ?? 'any path'}
    </span>
    <span class={mock.hits ? 'number hits' : 'number hits faint'}>{formatCount(mock.hits)}</span>
    <span class="number uses">
      <UsesLeft mock={mock} />
    </span>
  </>
);

export function UsesLeft({ mock: { expired, usesLeft } }: { mock: MockStatus }) {
  if (expired || usesLeft === 0) return <span class="badge warn">{expired ? 'expired' : 'used up'}</span>;
  return usesLeft === null ? (
    <span class="faint" role="img" aria-label="Unlimited" title="Unlimited">
      ∞
    </span>
  ) : (
    <>{formatCount(usesLeft)}</>
  );
}
