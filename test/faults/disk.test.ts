import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { pageApi } from '../support/page-api.ts';
import { addUnruly, isAlive } from '../support/unruly.ts';
import { canMount, homeOnSmallDisk } from './small-disk.ts';
import { call, problemsOf } from './support.ts';

const LONG = 'x'.repeat(20_000);
const OFF = { source: { type: 'command', command: 'true' }, options: { enabled: false } };

function storedIn({ home }) {
  const files = readdirSync(home.root).filter((name) => !name.startsWith('calls.db') && name.includes('.'));
  return Object.fromEntries(files.map((name) => [name, readFileSync(`${home.root}/${name}`, 'utf8')]));
}

/** A change to each file of the home, too large for one block of the disk. */
async function refusals({ api }) {
  const attempts = await Promise.allSettled([
    api.servers.add.mutate({ id: 'plain', ...OFF, source: { ...OFF.source, args: ['a b '.repeat(5000)] } }),
    api.servers.add.mutate({ id: 'secret', ...OFF, secrets: { KEY: LONG } }),
    api.inspector.save.mutate({ name: 'long', tool: 'work_echo', arguments: { text: 'y'.repeat(20_000) } }),
  ]);
  return attempts.map(({ reason }) => reason?.message);
}

async function setUp(hub) {
  await hub.start();
  const server = await addUnruly(hub, 'work', {}, { secrets: { KEY: 'a-kept-secret' } });
  await hub.api.inspector.save.mutate({ name: 'kept', tool: 'work_echo', arguments: {} });
  return server;
}

describe.skipIf(!canMount())('a home on', () => {
  test('a full disk keeps its files, goes on taking calls, and logs them once there is room', async () => {
    await using disk = await homeOnSmallDisk();
    const { hub } = disk;
    await setUp(hub);
    const before = storedIn(hub);
    const full = expect.stringMatching(/\.json cannot be saved: the disk is full\. Free some disk space/);
    // With one block left, a write gets part of the way and reports no error.
    for (const leaveBytes of [4096, 0]) {
      disk.fill(leaveBytes);
      expect(await refusals(hub)).toEqual([full, full, full]);
      expect(storedIn(hub)).toEqual(before);
    }

    expect(await call(hub, 'work_echo', { while: 'full' })).toBe('{"while":"full"}');
    const page = await pageApi(hub);
    await expect.poll(() => problemsOf({ api: page })).toEqual([expect.stringContaining('the disk is full')]);
    disk.free();
    await expect.poll(() => problemsOf(hub)).toEqual([]);
    expect(await hub.api.calls.records.query({ limit: 9 })).toMatchObject([{ arguments: { while: 'full' } }]);

    await hub.stop();
    disk.fill();
    expect(await hub.run(['status'])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/could not start.*the disk is full\. Free some disk space/),
    });
    expect(storedIn(hub)).toEqual(before);
    disk.free();
    expect(await hub.json(['log'])).toHaveLength(1);
  });

  test('a read-only disk refuses changes by name, and still stops', async () => {
    await using disk = await homeOnSmallDisk();
    const { hub } = disk;
    const server = await setUp(hub);
    const before = storedIn(hub);
    disk.makeReadOnly();
    const readOnly = expect.stringMatching(
      /\.json cannot be saved: its folder is read-only\. Make the folder writable/,
    );
    expect(await refusals(hub)).toEqual([readOnly, readOnly, readOnly]);
    await hub.api.servers.restart.mutate({ id: 'work' });
    expect(await call(hub, 'work_echo')).toBe('{}');
    await hub.stop();
    expect([hub.pid, ...server.pids()].filter(isAlive)).toEqual([]);

    for (const command of ['status', 'serve']) {
      const { code, stderr } = await hub.run([command]);
      expect([code, stderr]).toEqual([1, expect.stringMatching(/read-only.*Make .* writable/)]);
      expect(stderr).toContain(disk.root);
    }
    expect(storedIn(hub)).toEqual(before);
    disk.makeWritable();
    expect(await hub.json(['log'])).toHaveLength(1);
  });
});
