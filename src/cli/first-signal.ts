/** npm passes Ctrl-C on to a child that has already had it from the terminal. */
const SIGNAL_ECHO_MS = 500;

/** A second signal ends the process at once. */
export function firstSignal(): Promise<NodeJS.Signals> {
  let firstAt: number | undefined;
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT'] as const) {
      process.on(signal, () => {
        firstAt ??= performance.now();
        if (performance.now() - firstAt > SIGNAL_ECHO_MS) process.exit(1);
        resolve(signal);
      });
    }
  });
}
