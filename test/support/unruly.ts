import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { type HubSetup, ROOT, TestHub } from './hub.ts';

export const UNRULY = join(ROOT, 'test/fixtures/unruly-stdio.ts');

let count = 0;

/** Adds the unruly fixture as a stdio server, and gives a way to read what it saw. */
export function unruly(hub: TestHub, id: string, flags = {}, { env = {}, secrets = {}, args = [], ...options } = {}) {
  const journal = join(hub.folder, `${id}-${++count}.jsonl`);
  const source = {
    type: 'command',
    command: process.execPath,
    args: [UNRULY, JSON.stringify({ label: id, journal, ...flags }), ...args],
    env,
  };
  const entries = () =>
    (existsSync(journal) ? readFileSync(journal, 'utf8').split('\n').slice(0, -1) : []).map((line) => JSON.parse(line));
  const events = (name: string) => entries().filter(({ event }) => event === name);
  return {
    added: hub.api.servers.add.mutate({ id, source, secrets, options }),
    entries,
    events,
    pids: () => events('start').map(({ pid }) => pid),
  };
}

export async function addUnruly(...details: Parameters<typeof unruly>) {
  const server = unruly(...details);
  return { ...server, view: await server.added };
}

export function addUrl(hub: TestHub, id: string, url: string, { headers = {}, secrets = {}, ...options } = {}) {
  return hub.api.servers.add.mutate({ id, source: { type: 'url', url, headers }, secrets, options });
}

/** One hub for a whole file. Its servers are removed after each test. */
export function sharedHub(setup?: HubSetup): () => TestHub {
  let hub: TestHub;
  beforeAll(async () => {
    hub = await TestHub.start(setup);
  });
  afterEach(async () => {
    for (const { id } of (await hub.api.hub.state.query()).servers) await hub.api.servers.remove.mutate({ id });
  });
  afterAll(() => hub.dispose());
  return () => hub;
}

export async function stateOf(hub: TestHub, id: string) {
  return (await hub.api.servers.get.query({ id })).state;
}

/** A process that has ended but was not yet reaped counts as gone. */
export function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
