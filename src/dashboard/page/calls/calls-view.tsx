import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { ServerStatus } from '../../../control/api-types.js';
import { request } from '../api/request.js';
import { portsOf } from '../mocks/ports-of.js';
import { filtersOf, go, openItem, place, setQuery } from '../shell/location.js';
import { countOf, formatCount } from '../text/figures.js';
import { ask } from '../ui/dialog.js';
import { FilterSelect, SearchField, Segments } from '../ui/fields.js';
import { Icon } from '../ui/icon.js';
import { Empty, ListAndDetail } from '../ui/layout.js';
import { action } from '../ui/toast.js';
import { VirtualList } from '../ui/virtual-list.js';
import { CallDetail } from './call-detail.js';
import { callKey } from './call-key.js';
import { CallList } from './call-list.js';
import { CALL_COLUMNS, callRow } from './call-row.js';
import { NoCalls } from './no-calls.js';

const OUTCOMES = [
  ['', 'All'],
  ['true', 'Matched'],
  ['false', 'Unmatched'],
] as const;

export function CallsView({ status }: { status: ServerStatus }) {
  const { item, query } = place.value;
  const filter = new URLSearchParams(filtersOf(query)).toString();
  const list = useMemo(() => new CallList(filter), [filter]);
  const [paused, setPaused] = useState(false);
  const [scrolled, setScrolled] = useState(false);
  const page = list.page.value;
  useLayoutEffect(() => list.follow(), [list]);
  useLayoutEffect(
    () => list.hold(paused || (scrolled && Boolean(page?.calls.length))),
    [list, paused, scrolled, page],
  );

  const clear = action(async () => {
    const warning = 'This empties the journal and sets every mock’s hit count to 0.';
    if (!(await ask('Clear all calls?', warning, { Clear: 'danger' }))) return;
    await request('DELETE', 'calls');
    openItem();
  });
  const catchUp = (): void => {
    document.querySelector('[role=listbox]')?.scrollTo(0, 0);
    void list.refresh();
  };

  const tools = (
    <>
      <SearchField label="Search URLs, headers and bodies" />
      <Segments
        label="Result"
        options={OUTCOMES}
        value={query.matched ?? ''}
        onChange={(matched) => setQuery({ matched })}
      />
      <FilterSelect
        name="method"
        options={['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS', 'MESSAGE', 'PUSH']}
      />
      <FilterSelect name="status" options={['2xx', '3xx', '4xx', '5xx']} />
      <FilterSelect name="port" options={portsOf(status)} />
      {['mock', 'path'].map((name) => query[name] && <FilterSelect name={name} options={[]} />)}
      <div class="actions">
        <button onClick={() => setPaused(!paused)}>
          <Icon name={paused ? 'play' : 'pause'} /> {paused ? 'Resume' : 'Pause'}
        </button>
        <button onClick={clear}>
          <Icon name="trash" /> Clear
        </button>
      </div>
    </>
  );

  return (
    <ListAndDetail tools={tools} detail={item && <CallDetail key={item} item={item} />}>
      {page?.calls.length ? (
        <VirtualList
          label="Calls"
          kind="calls"
          columns={CALL_COLUMNS}
          items={page.calls}
          keyOf={callKey}
          row={callRow}
          onScroll={({ atTop, nearEnd }) => {
            setScrolled(!atTop);
            if (nearEnd) void list.extend();
          }}
        />
      ) : filter && (page || list.error.value) ? (
        <Empty title="No call fits these filters">
          <p>{list.error.value || 'New calls that fit will appear here.'}</p>
          <button onClick={() => go({ view: 'calls' })}>Show all calls</button>
        </Empty>
      ) : (
        page && <NoCalls status={status} />
      )}
      {list.behind.value && (
        <button class="primary catch-up" onClick={catchUp}>
          Show new calls
        </button>
      )}
      {page && page.total > 0 && (
        <footer>
          {countOf(page.total, 'call')}
          {page.dropped > 0 &&
            ` · ${formatCount(page.dropped)} not kept in the journal${page.exact ? '' : ', and not searched'}`}
          {paused && ' · paused'}
        </footer>
      )}
    </ListAndDetail>
  );
}
