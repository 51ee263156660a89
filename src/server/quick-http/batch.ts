/**
 * Gathers work, to do it in one run once the event loop has read all that has arrived. Code that runs between two
 * system calls starts with cold caches each time, so calls cost less when all are read, then answered, then written.
 */
function batch(): (work: () => void) => void {
  const due: (() => void)[] = [];
  const run = (): void => due.splice(0).forEach((work) => work());
  return (work) => {
    if (due.push(work) === 1) setImmediate(run);
  };
}

export const answerSoon = batch();
export const writeSoon = batch();
