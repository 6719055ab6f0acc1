import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../test/support/scratch.ts';
import { SecretStore } from './secret-store.ts';

/** A keychain with the size limit of Windows, which can be locked. */
function setUp() {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  const path = join(folder.path, 'secrets.json');
  const entries = new Map();
  const state = { isLocked: false };
  const unlocked = (work) => async (account, value) =>
    state.isLocked ? Promise.reject(new Error('locked')) : work(account, value);
  const keychain = {
    entryLimit: 640,
    get: unlocked((account) => entries.get(account) ?? null),
    set: unlocked((account, value) =>
      Buffer.byteLength(value) > 2560
        ? Promise.reject(new Error('too long'))
        : entries.set(account, value.toWellFormed()),
    ),
    delete: unlocked((account) => entries.delete(account)),
  };
  return { path, entries, state, open: () => new SecretStore(path, () => keychain) };
}

test('a long secret is split, comes back whole, and leaves no part behind when replaced', async () => {
  const { open, entries, path } = setUp();
  const long = `a${'🔑'.repeat(2000)}`;
  await open().set('key', long);
  expect([await open().get('key'), entries.size]).toEqual([long, 4]);
  expect(readFileSync(path, 'utf8')).not.toContain('🔑');
  await open().set('key', 'short');
  expect([...entries.values()]).toEqual(['short']);
});

test('a locked keychain is an error until it is unlocked, never an empty one', async () => {
  const { open, state } = setUp();
  await open().set('key', 'value');
  state.isLocked = true;
  const store = open();
  await store.load();
  await expect(store.get('key')).rejects.toThrow('locked or out of reach');
  await expect(store.set('other', 'value')).rejects.toThrow('locked or out of reach');
  state.isLocked = false;
  expect([await store.get('key'), store.status]).toMatchObject(['value', { location: 'keychain', problem: null }]);
});

test('a damaged record is an error, and is kept', () => {
  const { open, path } = setUp();
  writeFileSync(path, '{"version": 1, "entr');
  expect(open).toThrow('secrets.json, line 1');
  expect(readFileSync(path, 'utf8')).toBe('{"version": 1, "entr');
});
