import { useMemo } from 'preact/hooks';
import type { ServerStatus } from '../../../control/api-types.js';
import { useLinkedScript } from '../editor/show-script.js';
import { asLeft, linkTo, place, setQuery } from '../shell/location.js';
import { countOf, formatCount } from '../text/figures.js';
import { FilterSelect, fitsSearch, SearchField } from '../ui/fields.js';
import { Icon } from '../ui/icon.js';
import { Empty, ListAndDetail } from '../ui/layout.js';
import { VirtualList } from '../ui/virtual-list.js';
import { MockDetail } from './mock-detail.js';
import { ExportButton, ImportButton } from './mock-files.js';
import { MOCK_COLUMNS, mockRow, rowsByPort } from './mock-row.js';
import { NewMock } from './new-mock.js';
import { portsOf } from './ports-of.js';

export interface MocksProps {
  status: ServerStatus;
  refresh: () => Promise<void>;
}

export function MocksView(props: MocksProps) {
  const { mocks } = props.status;
  const { item, query } = place.value;
  useLinkedScript();
  const shown = useMemo(
    () =>
      mocks.filter(
        ({ name, port, methods = [], pathHint = '', path = pathHint }) =>
          (!query.port || query.port === String(port)) &&
          fitsSearch(name, String(port), ...[' ', ', '].map((gap) => `${methods.join(gap)} ${path}`)),
      ),
    [mocks, query.port, query.search],
  );
  const rows = useMemo(() => rowsByPort(shown), [shown]);

  const newMock = (
    <a class="button primary" href={linkTo(asLeft('mocks', { new: 'mock' }))}>
      <Icon name="plus" /> New mock
    </a>
  );
  const tools = (
    <>
      <SearchField label="Search names and paths" />
      <FilterSelect name="port" options={portsOf(props.status)} />
      <div class="actions">
        <ImportButton existing={mocks.length} />
        <ExportButton format="yaml" />
        <ExportButton format="json" />
        {newMock}
      </div>
    </>
  );
  const detail =
    item === undefined ? (
      query.new && <NewMock key={query.new + query.call} {...props} />
    ) : (
      <MockDetail key={item} name={item} {...props} />
    );

  return (
    <ListAndDetail tools={tools} detail={detail}>
      {rows.length > 0 ? (
        <VirtualList
          label="Mocks"
          kind="mocks"
          columns={MOCK_COLUMNS}
          items={rows}
          keyOf={(row) => ('name' in row ? row.name : undefined)}
          row={mockRow}
        />
      ) : mocks.length > 0 ? (
        <Empty title="No mock fits these filters">
          <button onClick={() => setQuery({ search: '', port: '' })}>Show all mocks</button>
        </Empty>
      ) : (
        <Empty title="No mocks yet">
          <p>Write one here, or import a file in any format that the command line takes.</p>
          <div class="actions">
            <ImportButton existing={0} />
            {newMock}
          </div>
        </Empty>
      )}
      {mocks.length > 0 && (
        <footer>
          {shown.length < mocks.length && `${formatCount(shown.length)} of `}
          {countOf(mocks.length, 'mock')}
        </footer>
      )}
    </ListAndDetail>
  );
}
