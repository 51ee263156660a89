const CHECK_MS = 250;
/** Node 20 and 22 stop here by themselves. Later ones go on to four times as much, for no gain in speed. */
const YOUNG_BYTES = 32 * 2 ** 20;

/**
 * Journal entries live just long enough to grow old, so V8's defaults let a busy server's heap reach several
 * times its live size. Only the command does this, since the library's heap is its user's. Call it after
 * start-up: a changed flag makes V8 discard the compiled code of the modules that Node loads later.
 */
export function limitHeapGrowth(): void {
  let factor: number | undefined;
  const check = (): void => {
    const v8 = process.getBuiltinModule('node:v8');
    const young = v8.getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    // Only Node's command line can set its size, but this makes its next step of growth the last. V8 shrinks it
    // in every pause, and by doubling would take seconds of load to get back.
    const wanted = 2 ** Math.max(0, Math.round(Math.log2(YOUNG_BYTES / (young?.space_size || YOUNG_BYTES))));
    if (wanted === factor) return;
    factor = wanted;
    // So little survives a young collection that waking other threads for it costs more than it saves.
    v8.setFlagsFromString(
      `--heap-growing-percent=50 --semi-space-growth-factor=${factor} --no-parallel-scavenge`,
    );
  };
  setInterval(check, CHECK_MS).unref();
}
