import { setTimeout as sleep } from 'node:timers/promises';
import { fillLog } from '../window/fixtures/workshop.ts';
import { bridgeTo, hubWith } from './contenders.ts';
import { inTurns, judge, median, openFiles, residentMb, show, sideBySide, timed } from './measure.ts';
import { timeToList } from './resting.ts';

const TOOLS_EACH = 50;
const USUAL = { servers: 20, clients: 5, logged: 10_000 };
const TENFOLD = { servers: 200, clients: 50, logged: 100_000 };
const MILLION = 1_000_000;

export async function growth(): Promise<void> {
  const [usual, tenfold] = [await costsAt(USUAL), await costsAt(TENFOLD)];
  for (const measure of Object.keys(usual)) {
    show(measure, { usual: usual[measure], tenfold: tenfold[measure] });
    judge('times the usual', tenfold[measure] / usual[measure], { atMost: 10 });
  }
}

async function costsAt({ servers, clients, logged }): Promise<Record<string, number>> {
  await using stack = new AsyncDisposableStack();
  const hub = stack.use(await hubWith(servers, TOOLS_EACH));
  await hub.stop();
  fillLog(hub, logged);
  const list = () => timeToList(() => bridgeTo(hub), servers * TOOLS_EACH);
  const cold = await inTurns(5, { 'Start to a full list, ms': () => hub.stop().then(list) });

  const connected = [];
  while (connected.length < clients) {
    connected.push(stack.use(await bridgeTo(hub, `client-${connected.length}`)));
    await connected.at(-1).request('tools/list');
  }
  const warm = await inTurns(9, {
    'Launch to a full list, ms': list,
    '1,000 calls from all clients, ms': () =>
      timed(() =>
        Promise.all(connected.map((client) => sideBySide(1000 / clients, 1, () => client.echo('echo0_echo')))),
      ),
    'Switching a server off and on, ms': () =>
      timed(async () => {
        for (const enabled of [false, true]) await hub.api.servers.change.mutate({ id: 'echo1', options: { enabled } });
        // Each client is told within this time, and the next request waits behind that work.
        await sleep(60);
        await connected[0].request('ping');
      }),
    "The Tools screen's list, ms": () => timed(() => hub.api.tools.list.query()),
    'Searching the log, ms': () =>
      timed(async () => Array.fromAsync(await hub.api.calls.matches.query({ filter: { search: 'ticket-7.' } }))),
  });
  return { ...cold, ...warm, "The hub's memory, MB": residentMb((await hub.api.hub.state.query()).pid) };
}

/** Compares the last part of a million calls with an early one, by which time the log is full. */
export async function endurance(): Promise<void> {
  await using hub = await hubWith(1, 1);
  await using client = await bridgeTo(hub);
  const samples = [];
  while (samples.length < 100) {
    await sideBySide(MILLION / 100, 32, () => client.echo('echo0_echo'));
    samples.push({ megabytes: residentMb(hub.pid), files: openFiles(hub.pid) });
  }
  const during = (from, to, what) => median(samples.slice(from, to).map((sample) => sample[what]));
  for (const [what, title] of [
    ['megabytes', 'Memory, MB'],
    ['files', 'Open files'],
  ]) {
    const [early, late] = [during(10, 30, what), during(80, 100, what)];
    show(`${title}, over a million calls`, { early, late });
    judge('late, times early', late / early, { atMost: 1.1 });
  }
}
