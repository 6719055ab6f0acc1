import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { readAddress } from '../../app/home/address.ts';
import { textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly, isAlive } from '../support/unruly.ts';

const OFF = { source: { type: 'command', command: 'true' }, options: { enabled: false } };

/** Each kind of change, made under a name, and the names that the hub then has. */
const CHANGES = {
  servers: {
    make: (api, id) => api.servers.add.mutate({ id, ...OFF, secrets: { KEY: `secret-of-${id}.` } }),
    list: async (api) => (await api.hub.state.query()).servers.map(({ id }) => id),
  },
  tokens: {
    make: (api, client) => api.tokens.create.mutate({ client }),
    list: async (api) => (await api.tokens.list.query()).map(({ client }) => client),
  },
  requests: {
    make: (api, name) => api.inspector.save.mutate({ name, tool: 'work_echo', arguments: {} }),
    list: async (api) => (await api.inspector.saved.query()).map(({ name }) => name),
  },
};

/** Kills a busy hub once for each of `livesMs`, that long after it came up. Only its clients' bridges start it again. */
export async function survivesKills(livesMs: number[]) {
  await using hub = await TestHub.start();
  // It ignores both the end of its input and TERM, so only the next hub can end it.
  const stubborn = await addUnruly(hub, 'stubborn', { stubborn: true }, { keepRunning: true });
  const work = await addUnruly(hub, 'work');
  await using busy = await connectRaw(hub, 'busy');
  await using waiting = await connectRaw(hub, 'waiting');
  const acknowledged = { servers: [], tokens: [], requests: [] };
  const mustBeLogged = [];
  const killed = [];
  let count = 0;

  for (const lifeMs of livesMs) {
    const pid = await nextHub(hub, killed);
    const hanging = waiting.call('work_hang');
    const answered = [];
    const keepUp = async (step) => {
      for (; !killed.includes(pid); await sleep(20)) await step(++count);
    };
    const loops = Object.entries(CHANGES).map(([kind, { make }]) =>
      keepUp((n) =>
        make(hub.api, `n${n}`).then(
          () => acknowledged[kind].push(`n${n}`),
          (error) => expect(killed, error.message).toContain(pid),
        ),
      ),
    );
    loops.push(
      keepUp(async (n) => {
        const sentAt = performance.now();
        const result = await busy.call('work_echo', { n });
        if (result.error) return expect(result.error.message).toContain('may have run, so it was not sent again');
        expect(textOf(result)).toBe(`{"n":${n}}`);
        if (!killed.includes(pid)) answered.push({ n, sentAt, at: performance.now() });
      }),
    );
    await sleep(lifeMs);
    // A life of over a second is there to test the log, so it needs that long of answered calls.
    while (lifeMs > 1000 && !(answered.at(-2)?.sentAt - answered[0]?.at > lifeMs)) await sleep(20);
    process.kill(pid, 'SIGKILL');
    killed.push(pid);
    await Promise.all(loops);

    // A bridge that had not yet reached this hub holds the call for the next one, where it can be cancelled.
    await nextHub(hub, killed);
    await waiting.request('ping');
    for (const { id } of await hub.api.calls.list.query({ filter: { outcome: 'running' }, limit: 9 }))
      await hub.api.calls.cancel.mutate({ id });
    const ended = await hanging;
    expect(ended.error?.message ?? textOf(ended)).toMatch(/may have run|^CANCELLED/);
    // By the hub's own signs of life, so that a starved machine cannot fail this.
    const lastAlive = answered.at(-2)?.sentAt ?? 0;
    mustBeLogged.push(...answered.filter(({ at }) => at < lastAlive - 1000).map(({ n }) => n));
  }

  for (const client of [busy, waiting]) expect(await client.json('work_echo', { last: true })).toEqual({ last: true });
  for (const [kind, { list }] of Object.entries(CHANGES))
    expect(await list(hub.api)).toEqual(expect.arrayContaining(acknowledged[kind]));
  const secrets = readFileSync(hub.home.secrets, 'utf8');
  expect(acknowledged.servers.filter((id) => !secrets.includes(`secret-of-${id}.`))).toEqual([]);

  const ran = work.events('tools/call').flatMap((call) => call.arguments.n ?? []);
  expect(ran).toEqual([...new Set(ran)]);
  const lines = (await Array.fromAsync(await hub.api.calls.export.query({ format: 'jsonl' }))).join('').trim();
  const log = lines.split('\n').map((line) => JSON.parse(line));
  const logged = new Set(log.filter(({ outcome }) => outcome === 'ok').map((call) => call.arguments.n));
  expect(mustBeLogged.filter((n) => !logged.has(n))).toEqual([]);
  expect(log.filter(({ outcome }) => outcome === 'running')).toEqual([]);
  expect((await hub.api.hub.state.query()).problems).toEqual([]);

  await hub.stop();
  expect([...killed, ...stubborn.pids(), ...work.pids()].filter(isAlive)).toEqual([]);
  expect(readdirSync(hub.home.root, { recursive: true }).filter((name) => name.endsWith('unfinished'))).toEqual([]);
  return { changes: Object.values(acknowledged).flat().length, calls: ran.length, checkedInLog: mustBeLogged.length };
}

async function nextHub(hub, killed) {
  await expect.poll(() => ![undefined, ...killed].includes(readAddress(hub.home)?.pid), { interval: 2 }).toBe(true);
  return readAddress(hub.home).pid;
}
