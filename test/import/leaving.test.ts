import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { adapters } from '../../app/clients/adapters/all.ts';
import { ref, scratchImporter } from './scratch-importer.ts';

const URL = 'http://127.0.0.1:9/mcp';
const TOKEN = 'hunter2-hunter2';
const NOTES = { command: 'notes', env: { TOKEN } };

async function moveIn(at, request = {}) {
  await at.importer.apply(request);
  return at.importer.remove(request);
}

it('import, remove and put back gives each client the same servers', async () => {
  const text = (parts) => fc.array(fc.constantFrom(...parts), { maxLength: 4 }).map((each) => each.join(''));
  const plain = text([...'a \\"\'#:é', '$&']);
  const secret = text([...'a/+=#"\\', '$&', '%']).map((end) => `hunter2${end}`);
  const local = fc.record({
    command: fc.constantFrom('run', 'C:\\My Tools\\run.exe'),
    args: fc.oneof(
      fc.array(plain, { maxLength: 2 }),
      secret.map((value) => ['--token', value]),
    ),
    env: fc.record({ API_KEY: secret, MODE: plain, PORT: fc.nat(9) }, { requiredKeys: [] }),
    enabled: fc.boolean(),
  });
  const remote = fc.record({
    url: secret.map((value) => `${URL}?key=${encodeURIComponent(value)}`),
    headers: fc.record({ Authorization: secret.map((value) => `Bearer ${value}`) }, { requiredKeys: [] }),
    'x-password': secret,
  });
  const name = fc.constantFrom('notes', 'Team Wiki', 'a.b', 'é/1', 'patchbay', 'yes');
  const servers = fc.dictionary(name, fc.oneof(local, remote), { minKeys: 1, maxKeys: 3 });
  const roundTrip = async (configs) => {
    using at = scratchImporter();
    const files = [];
    for (const [client, entries] of configs)
      files.push(await at.config(client, JSON.parse(JSON.stringify(entries)), { theme: 'dark' }));
    const before = files.map((file) => file.root());
    expect((await moveIn(at)).problems).toEqual([]);
    for (const file of files) expect(Object.keys(file.servers())).toEqual(['patchbay']);
    expect(at.stored() + files.map((file) => file.text())).not.toContain('hunter2');
    expect((await at.importer.leave({})).problems).toEqual([]);
    expect(files.map((file) => file.root())).toEqual(before);
  };
  const allClients = fc.tuple(...adapters.map(({ id }) => fc.tuple(fc.constant(id), servers)));
  await fc.assert(fc.asyncProperty(allClients, roundTrip), { seed: 52, numRuns: 2 });
});

it('puts back the secrets and the rest of the file as they are by then', async () => {
  using at = scratchImporter();
  const wiki = (key) => ({ url: `${URL}?key=${encodeURIComponent(key)}`, headers: { Authorization: `Bearer ${key}` } });
  const file = await at.config('cursor', { wiki: wiki(TOKEN), bad: null });
  const { files } = await moveIn(at);
  expect(readFileSync(join(files[0].backups, '0001-mcp.json'), 'utf8')).toContain(TOKEN);
  writeFileSync(file.path, `// later\n${file.text()}`);
  await at.editor.change('wiki', { secrets: { KEY: 'a/b', Authorization: 'Bearer a/b' } });
  await at.editor.add('extra', { type: 'url', url: URL, headers: {} }, {});

  const text = file.text();
  const plan = await at.importer.leave({ dryRun: true });
  expect([plan.restored[0].names, plan.unplaced, file.text()]).toEqual([['wiki'], ['extra'], text]);
  expect(await at.importer.leave({})).toEqual({ ...plan, dryRun: false });
  expect([file.servers(), file.text().split('\n')[0]]).toEqual([{ bad: null, wiki: wiki('a/b') }, '// later']);
  expect(await at.importer.leave({})).toMatchObject({ restored: [], uninstalled: [], problems: [] });
});

it('gives variables back unfilled, and stores no default that is secret', async () => {
  using at = scratchImporter({ MY_TOKEN: 'from-the-shell' });
  const notes = { command: 'notes', args: ['--token', ref(`MY_TOKEN:-${TOKEN}`)], env: { KEY: ref('MY_TOKEN') } };
  const file = await at.config('claude-code', { notes });
  await moveIn(at);
  expect(at.stored()).not.toMatch(/hunter2|from-the-shell/);
  await at.importer.leave({});
  expect(file.servers()).toEqual({ notes });
});

it('says what cannot go back, and tries it again the next time', async () => {
  using at = scratchImporter();
  const file = await at.config('cursor', { notes: NOTES, wiki: { command: 'wiki' }, plain: { command: 'plain' } });
  await moveIn(at);
  for (const id of ['notes', 'plain']) await at.editor.remove(id);
  await at.editor.add('notes', { type: 'url', url: URL, headers: {} }, { TOKEN: 'of-another-service' });
  await at.config('cursor', { wiki: { command: 'newer' } });
  expect((await at.importer.leave({})).problems).toEqual([
    expect.stringMatching(/^"notes" cannot go back into Cursor. Its secret was deleted/),
    expect.stringMatching(/^"wiki" cannot go back into Cursor. Another entry/),
  ]);
  expect(file.servers()).toEqual({ wiki: { command: 'newer' }, plain: { command: 'plain' } });
  await at.config('cursor', {});
  await at.importer.leave({});
  expect(file.servers()).toEqual({ wiki: { command: 'wiki' } });
});

it('leaves in a client what it would lose', async () => {
  using at = scratchImporter();
  const needy = { command: 'needy', args: [ref('env:UNSET')] };
  const cursor = await at.config('cursor', { needy, notes: NOTES });
  const zed = await at.config('zed', { notes: NOTES });
  chmodSync(zed.path, 0o400);
  await at.importer.apply({});
  await at.config('cursor', { needy, notes: NOTES, later: { command: 'later' } });
  expect((await at.importer.remove({})).problems).toEqual([
    '"needy" stays in Cursor, because Patchbay lacks a value for it.',
    '"later" stays in Cursor, because it has not been imported.',
    expect.stringMatching(/^The entries stay in Zed.*read-only/),
  ]);
  expect([Object.keys(cursor.servers()), zed.servers()]).toEqual([['needy', 'later', 'patchbay'], { notes: NOTES }]);
  expect(JSON.parse(readFileSync(at.home.removedEntries, 'utf8'))).toMatchObject({
    version: 1,
    entries: [{ client: 'cursor', keys: ['mcpServers', 'notes'] }],
  });
});

it('removes the entries that a removed one hid', async () => {
  using at = scratchImporter();
  const cursor = at.write('.cursor/mcp.json', '{"mcpServers": {"a": {"command": "old"}, "a": {"command": "a"}}}');
  const mixed = { b: { command: ['old'] }, servers: { b: { command: ['b'] } } };
  const opencode = await at.config('opencode', mixed);
  await moveIn(at);
  expect(readFileSync(cursor, 'utf8') + opencode.text()).not.toContain('old');
  await at.importer.leave({});
  expect(opencode.servers()).toEqual(mixed);
});

it("does the same in a project's folder", async () => {
  using at = scratchImporter();
  const path = at.write('shop/.mcp.json', { mcpServers: { notes: NOTES } });
  const servers = () => JSON.parse(readFileSync(path, 'utf8')).mcpServers;
  // VS Code and Claude Code both read that file.
  expect((await moveIn(at, { project: dirname(path) })).problems).toEqual([]);
  expect(Object.keys(servers())).toEqual(['patchbay']);
  await at.importer.leave({});
  expect(servers()).toEqual({ notes: NOTES });
});

it('changes no client while its own record is damaged', async () => {
  using at = scratchImporter();
  const file = await at.config('cursor', { notes: NOTES });
  await moveIn(at);
  writeFileSync(at.home.removedEntries, '{"version": 2}');
  await expect(at.importer.leave({})).rejects.toMatchObject({ code: 'FILE_TOO_NEW' });
  expect(Object.keys(file.servers())).toEqual(['patchbay']);
});
