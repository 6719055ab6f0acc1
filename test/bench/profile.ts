import { once } from 'node:events';
import { bridgeTo, eventually, hubWith } from './contenders.ts';
import { cpuSeconds, show, sideBySide } from './measure.ts';

const CALLS = 20_000;
const SHOWN = 20;

/** Where the time of a lone call goes: by process, and then by function inside the hub. It has no target. */
export async function profile(): Promise<void> {
  await using hub = await hubWith(1, 1);
  await using client = await bridgeTo(hub);
  const run = () => sideBySide(CALLS, 1, () => client.echo('echo0_echo'));
  await run();

  const before = { bridge: cpuSeconds(client.pid), hub: cpuSeconds(hub.pid) };
  await run();
  const perCall = (seconds) => (1e6 * seconds) / CALLS;
  show('Processor time for one call, µs', {
    bridge: perCall(cpuSeconds(client.pid) - before.bridge),
    hub: perCall(cpuSeconds(hub.pid) - before.hub),
  });

  const busy = (await sample(hub.pid, run)).filter(({ callFrame }) => callFrame.functionName !== '(idle)');
  const hits = (nodes) => nodes.reduce((sum, { hitCount }) => sum + hitCount, 0);
  const shares = [...Map.groupBy(busy, ({ callFrame }) => nameOf(callFrame))]
    .map(([name, nodes]) => ({ name, percent: (100 * hits(nodes)) / hits(busy) }))
    .sort((one, other) => other.percent - one.percent);
  console.log("Of the hub's busy time:");
  for (const { name, percent } of shares.slice(0, SHOWN)) console.log(`  ${percent.toFixed(1).padStart(4)}%  ${name}`);
}

const nameOf = ({ functionName, url, lineNumber }) =>
  url ? `${functionName || '(anonymous)'} ${url.split('/').at(-1)}:${lineNumber + 1}` : functionName;

/** The call tree that V8's sampler sees in a running process during `work`. */
async function sample(pid: number, work: () => Promise<void>) {
  // Opens the inspector on its default port, which is free in the benchmark's own network.
  process.kill(pid, 'SIGUSR1');
  const [target] = await eventually(async () => (await fetch('http://127.0.0.1:9229/json')).json());
  const socket = new WebSocket(target.webSocketDebuggerUrl);
  await once(socket, 'open');
  const ask = async (method) => {
    socket.send(JSON.stringify({ id: 1, method }));
    return JSON.parse((await once(socket, 'message'))[0].data).result;
  };
  await ask('Profiler.enable');
  await ask('Profiler.start');
  await work();
  const { nodes } = (await ask('Profiler.stop')).profile;
  socket.close();
  return nodes;
}
