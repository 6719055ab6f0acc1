import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { startContenders } from './contenders.ts';
import { inTurns, judge, median, residentMb, show, sideBySide, timed } from './measure.ts';

const ROUNDS = 7;
const WARM_UP = 3000;
const ONE_AT_A_TIME = 1000;
const UNDER_LOAD = 5000;

/** Latency, throughput and the memory that is left after both. */
export async function calls(): Promise<void> {
  await using stack = new AsyncDisposableStack();
  const contenders = await startContenders(stack);
  const forEach = (measure) =>
    Object.fromEntries(Object.entries(contenders).map(([name, each]) => [name, () => measure(each)]));
  const load = (times, { client, tool }) => timed(() => sideBySide(times, 32, () => client.echo(tool)));
  await inTurns(
    1,
    forEach((each) => load(WARM_UP, each)),
  );

  const latency = await inTurns(
    ROUNDS,
    forEach(async ({ client, tool }) => {
      const times = [];
      while (times.length < ONE_AT_A_TIME) times.push(await timed(() => client.echo(tool)));
      return median(times);
    }),
  );
  show('Median call, ms', latency);
  judge("times mcp-hub's", latency.Patchbay / latency['mcp-hub'], { atMost: 0.6 });

  const rate = await inTurns(
    ROUNDS,
    forEach(async (each) => (1000 * UNDER_LOAD) / (await load(UNDER_LOAD, each))),
  );
  show('Calls a second, 32 in flight', rate);
  judge("times mcp-hub's", rate.Patchbay / rate['mcp-hub'], { atLeast: 2 });

  const {
    direct: _server,
    'two bare relays': _relay,
    ...memory
  } = await inTurns(
    1,
    forEach(({ pid }) => residentMb(pid)),
  );
  show('Resident memory after that load, MB', memory);
  judge("times mcp-hub's", memory.Patchbay / memory['mcp-hub'], { atMost: 1 });

  const bridge = { bridge: residentMb(contenders.Patchbay.client.pid), 'bare Node': await bareNodeMb() };
  show('The bridge after that load, MB', bridge);
  judge('times bare Node', bridge.bridge / bridge['bare Node'], { atMost: 1.25 });
}

async function bareNodeMb(): Promise<number> {
  const child = spawn(process.execPath, ['--eval', 'process.stdin.resume(); process.stdout.write("up")']);
  await once(child.stdout, 'data');
  const megabytes = residentMb(child.pid);
  child.kill();
  return megabytes;
}
