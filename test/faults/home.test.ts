import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { expect, test } from 'vitest';
import { readAddress } from '../../app/home/address.ts';
import { homeAt } from '../../app/home/home.ts';
import { TestHub } from '../support/hub.ts';
import { hasKeyring, startKeyring } from '../support/keyring.ts';
import { connectRaw, rawClient } from '../support/raw-client.ts';
import { addUnruly, isAlive, UNRULY } from '../support/unruly.ts';
import { call, problemsOf } from './support.ts';

/** Spoils one table and no other part of the file, so that it still opens. */
function damageTable(path, table) {
  const database = new DatabaseSync(path);
  const { rootpage } = database.prepare('SELECT rootpage FROM sqlite_schema WHERE name = ?').get(table);
  const { page_size } = database.prepare('PRAGMA page_size').get();
  database.close();
  writeFileSync(path, readFileSync(path).fill('junk', (rootpage - 1) * page_size, rootpage * page_size));
}

test('damage deep in the log, met by a read or by a write, sets it aside and costs no later call', async () => {
  await using hub = await TestHub.start();
  const tool = 'automation_list_schedules';
  await call(hub, tool);
  for (const isRead of [true, false]) {
    await hub.stop();
    damageTable(hub.home.callLog, 'payloads');
    await hub.start();
    if (isRead) await expect(hub.api.calls.records.query({ limit: 9 })).rejects.toThrow('The call log was damaged');
    await call(hub, tool, { isRead });
    expect(await hub.api.calls.records.query({ limit: 9 })).toMatchObject([{ arguments: { isRead } }]);
    const [problem] = await problemsOf(hub);
    expect(readFileSync(/The old one is (.*)\.$/.exec(problem)[1], 'latin1')).toContain(tool);
  }
});

test('at a long path with spaces and accents, a client starts the hub past all that a crash can leave', async () => {
  await using hub = await TestHub.create();
  const home = homeAt(join(hub.folder, `Zoë's "données" $HOME 100% 家 `.repeat(4), 'Patch bay'));
  cpSync(hub.home.root, home.root, { recursive: true });
  Object.assign(hub.home, home);
  hub.env.PATCHBAY_HOME = home.root;
  await hub.start();
  await hub.api.servers.add.mutate({
    id: 'work',
    source: { type: 'command', command: process.execPath, args: [UNRULY] },
    secrets: { KEY: 'clé-secrète' },
  });
  const { apiSocket } = readAddress(home);
  process.kill(hub.pid, 'SIGKILL');
  await expect.poll(() => isAlive(hub.pid) || existsSync(`/proc/${hub.pid}`)).toBe(false);
  writeFileSync(home.lock, 'not a lock '.repeat(100));
  writeFileSync(`${home.secrets}.${hub.pid}.unfinished`, '{"half": "a secr');
  expect(existsSync(apiSocket)).toBe(true);

  await using client = await connectRaw(hub);
  expect((await client.json('work_about')).env.KEY).toBe('clé-secrète');
  expect(existsSync(dirname(apiSocket))).toBe(false);
  expect(readdirSync(home.root).filter((name) => name.startsWith('secrets'))).toEqual(['secrets.json']);
});

test('a taken port is named with the new one, and a client hears why a newer home does not open', async () => {
  await using squatter = createServer().listen(0, '127.0.0.1');
  await once(squatter, 'listening');
  const { port } = squatter.address();
  await using hub = await TestHub.start({ settings: { port } });
  expect(await problemsOf(hub)).toEqual([expect.stringMatching(`Port ${port} was taken.*${hub.url}`)]);
  await hub.stop();

  const newer = '{"version": 2, "servers": {"in": "a new shape"}}';
  writeFileSync(hub.home.settings, newer);
  await using client = rawClient(hub);
  expect((await client.request('initialize')).error.message).toMatch(/written by a newer Patchbay.*Update Patchbay/);
  expect(readFileSync(hub.home.settings, 'utf8')).toBe(newer);
});

test.skipIf(!hasKeyring)('a locked keychain is named, is never replaced by a file, and opens again', async () => {
  await using hub = await TestHub.create({ settings: { useKeychain: true } });
  {
    await using keyring = await startKeyring(hub);
    hub.env.DBUS_SESSION_BUS_ADDRESS = keyring.address;
    await hub.start();
    await addUnruly(hub, 'vault', {}, { secrets: { KEY: 'kept-in-the-keychain' } });
    await hub.stop();
    keyring.lock();
    await hub.start();
    const locked = /keychain, which is locked.*Unlock it/;
    expect(await call(hub, 'vault_about')).toMatch(locked);
    await expect(addUnruly(hub, 'other', {}, { secrets: { KEY: 'kept-nowhere' } })).rejects.toThrow(locked);
    expect(await problemsOf(hub)).toEqual([expect.stringMatching(locked)]);
    expect(hub.storedText()).not.toContain('kept-');
    await hub.stop();
  }
  await using _unlocked = await startKeyring(hub);
  await hub.start();
  expect(JSON.parse(await call(hub, 'vault_about')).env.KEY).toBe('kept-in-the-keychain');
  expect(await problemsOf(hub)).toEqual([]);
});
