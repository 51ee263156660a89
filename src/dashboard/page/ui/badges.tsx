export const StatusCode = ({ status }: { status: number }) => (
  <span
    class={`status status-${Math.floor(status / 100)}`}
    title={status ? undefined : 'No response was sent'}
  >
    {status || 'none'}
  </span>
);

export const MatchBadge = ({ matched }: { matched: boolean }) => (
  <span class={matched ? 'badge good' : 'badge warn'}>{matched ? 'matched' : 'unmatched'}</span>
);

export const UnsavedMark = () => (
  <span class="unsaved" role="img" aria-label="Unsaved changes" title="Unsaved changes" />
);

export const StateBadge = ({ state, isMarked }: { state: string; isMarked: boolean }) => (
  <span class={isMarked ? 'badge accent' : 'badge'}>{state}</span>
);
