import { setTimeout as sleep } from 'node:timers/promises';
import { bridgeTo, echoServer, hubWith } from './contenders.ts';
import { childCount, cpuSeconds, inTurns, judge, residentMb, show } from './measure.ts';
import { MinimalClient } from './minimal-client.ts';

const SERVERS = 20;
const TOOLS_EACH = 50;
const ROUNDS = 15;
// Long enough that the collections with which V8 shrinks a new heap count for what they are: a cost paid once.
const IDLE_SECONDS = 120;

/** From launching a program to holding its whole list of tools. */
export async function timeToList(launch: () => Promise<MinimalClient>, expected: number): Promise<number> {
  const started = performance.now();
  await using client = await launch();
  const { tools } = await client.request('tools/list');
  const took = performance.now() - started;
  if (tools.length < expected) throw new Error(`Only ${tools.length} of ${expected} tools were listed.`);
  return took;
}

export async function launch(): Promise<void> {
  await using hub = await hubWith(SERVERS, TOOLS_EACH);
  const throughBridge = () => timeToList(() => bridgeTo(hub), SERVERS * TOOLS_EACH);
  const times = await inTurns(ROUNDS, {
    'bare server': () => timeToList(() => MinimalClient.overStdio(echoServer(TOOLS_EACH)), TOOLS_EACH),
    'hub running': throughBridge,
    'hub stopped': async () => {
      await hub.stop();
      const took = await throughBridge();
      // What a hub does after its start must not be charged to the next measure.
      await sleep(500);
      return took;
    },
  });
  show(`Launch to a full list, ${SERVERS} servers and ${SERVERS * TOOLS_EACH} tools, ms`, times);
  judge('hub running, times a bare server', times['hub running'] / times['bare server'], { atMost: 2 });
  judge('hub stopped, times a bare server', times['hub stopped'] / times['bare server'], { atMost: 10 });
}

export async function idle(): Promise<void> {
  await using hub = await hubWith(SERVERS, TOOLS_EACH);
  await using client = await bridgeTo(hub);
  await client.request('tools/list');
  await sleep(2000);
  const spent = () => cpuSeconds(hub.pid) + cpuSeconds(client.pid);
  const before = spent();
  await sleep(IDLE_SECONDS * 1000);
  show(`Idle for ${IDLE_SECONDS} s, ${SERVERS} servers on and one client`, { "hub's MB": residentMb(hub.pid) });
  judge('child processes', childCount(hub.pid), { atMost: 0 });
  judge('hub and bridge, % of a core', (100 * (spent() - before)) / IDLE_SECONDS, { atMost: 0.5 });
}
