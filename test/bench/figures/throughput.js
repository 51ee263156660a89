import { whole } from '../numbers.js';
import { ready, takeTurns, warmUp, withServers } from '../rates.js';
import { mockserver } from '../servers/mockserver.js';
import { mockwright } from '../servers/mockwright.js';
import { mountebank } from '../servers/mountebank.js';
import { wiremock } from '../servers/wiremock.js';
import { chosenWorkloads } from '../workloads.js';

/** A peer whose warm rate is under this share of the best peer's takes no timed turns. */
const FAR_BEHIND = 1 / 3;

/** Gives the subjects with their warm-ups. What a server was warmed on for an earlier row is not repeated. */
async function warmAll(running, row, options) {
  const subjects = [];
  let bestPeer = 0;
  for (const each of running) {
    const isPeer = each.server !== mockwright;
    const workload = (isPeer && row.forPeers) || row;
    const warm =
      each.warmed.get(workload) ?? (await warmUp({ ...each, workload }, options, bestPeer * FAR_BEHIND));
    each.warmed.set(workload, warm);
    if (isPeer) bestPeer = Math.max(bestPeer, warm.rate);
    subjects.push({ ...each, workload, warm, isPeer });
  }
  return subjects.map((each) => ({
    ...each,
    dropped: each.isPeer && each.warm.rate < bestPeer * FAR_BEHIND,
  }));
}

async function compare(running, row, options, report) {
  const subjects = await warmAll(running, row, options);
  const timed = subjects.filter((each) => !each.dropped);
  const rates = await takeTurns(timed, options);
  for (const each of subjects) {
    const { server, warm, dropped, workload } = each;
    const rate = dropped ? warm.rate : rates[timed.indexOf(each)];
    const notes = [
      `warmed for ${warm.seconds} s`,
      warm.capped && 'stopped by the cap',
      dropped && 'far behind, so this is its best warm-up step',
      workload !== row && `on ${workload.title}`,
    ];
    const figure = row.once ? `${(1000 / rate).toFixed(2)} ms` : `${whole(rate)}/s`;
    report(`${row.title}: ${server.name}`, `${figure}   (${notes.filter(Boolean).join('; ')})`);
  }
  if (options.alone) return;
  const ratio = rates[0] / Math.max(...rates.slice(1));
  const target = row.required && `${row.required}×${row.aim ? `, aim ${row.aim}×` : ''}`;
  report(`${row.title}: against the best peer`, `${ratio.toFixed(2)}×`, target, ratio >= row.required);
}

/** Rows with the same mocks share one process of each server, which stays warm between them. */
export async function throughput(options, report) {
  const servers = options.alone ? [mockwright] : [mockwright, wiremock, mockserver, mountebank];
  const chosen = chosenWorkloads(options);
  for (const setup of new Set(chosen.map((row) => row.setup))) {
    const rows = chosen.filter((row) => row.setup === setup);
    const { journal } = rows[0];
    const subjects = servers.map((server) => ({
      server,
      mocks: server.mocks[setup](),
      journal,
      warmed: new Map(),
    }));
    await withServers(subjects, async (running) => {
      // A peer that is still starting would take the cores from the first warm-up.
      for (const each of running) await ready({ ...each, workload: rows[0].forPeers ?? rows[0] });
      for (const row of rows) await compare(running, row, options, report);
    });
  }
}
