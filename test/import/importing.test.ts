import { dirname, join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { adapters } from '../../app/clients/adapters/all.ts';
import { ref, scratchImporter } from './scratch-importer.ts';

const URL = 'http://127.0.0.1:9/mcp';
const TOKEN = 'hunter2-hunter2';
const outcomes = ({ servers }) => servers.map(({ name, action, id }) => `${name} ${action} ${id}`);

describe('variables', () => {
  it.each([
    ['cursor', ref('env:REGION'), 'north'],
    ['cursor', ref('REGION'), ref('REGION')],
    ['claude-desktop', ref('REGION'), ref('REGION')],
    ['claude-code', `${ref('REGION')}-${ref('UNSET:-a:b')}`, 'north-a:b'],
    ['gemini', '$REGION costs $5 or $more', 'north costs $5 or $more'],
    ['opencode', '{env:REGION}', 'north'],
    ['vscode', `~${ref('/')}x`, 'HOME/x'],
    ['windsurf', ref('userHome'), 'HOME'],
    ['cline', ref('env:UNSET'), ref('missing:UNSET')],
  ])('in %s, %s becomes %s', async (client, written, filled) => {
    using at = scratchImporter({ REGION: 'north' });
    await at.config(client, { a: { command: 'a', args: [written] } });
    const [{ source }] = (await at.importer.preview({ client })).servers;
    expect(source.args).toEqual([filled.replace('HOME', at.folder)]);
  });

  it('a variable that the program fills in itself is passed on', async () => {
    using at = scratchImporter();
    await at.config('claude-code', { a: { command: 'a', args: [ref('HEADER')], env: { HEADER: 'x' } } });
    expect((await at.importer.preview({})).servers).toMatchObject([{ needs: [], source: { args: [ref('HEADER')] } }]);
  });

  it('Codex and Goose name the variables that a server gets', async () => {
    using at = scratchImporter({ LOGIN: TOKEN, TEAM: 'data' });
    await at.config('codex', {
      a: { url: URL, bearer_token_env_var: 'LOGIN', env_http_headers: { 'X-Team': 'TEAM' } },
      b: { command: 'b', env_vars: ['UNSET', { name: 'TEAM' }] },
    });
    await at.config('goose', { c: { type: 'stdio', cmd: 'c', env_keys: ['C_TOKEN'] } });
    const { servers } = await at.importer.apply({});
    expect([at.saved('a').source.headers, at.saved('b').source.env]).toEqual([{ 'X-Team': 'data' }, { TEAM: 'data' }]);
    expect(await at.secret('a', 'Authorization')).toBe(`Bearer ${TOKEN}`);
    expect(servers[1].notes).toContain('UNSET is not set in your environment, so it is not passed on.');
    expect(servers[2].needs).toMatchObject([{ name: 'C_TOKEN', secret: true }]);
  });

  it("a project's config gets its folder and its file of variables", async () => {
    using at = scratchImporter();
    const project = dirname(at.write('shop/.env', `\uFEFF# mine\r\nexport DB_PASS="${TOKEN}"\r\nPORT=1\r\n`));
    const db = { command: './db', cwd: 'srv', envFile: `${ref('workspaceFolder')}/.env`, env: { PORT: 2, GONE: null } };
    const file = at.write('shop/.vscode/mcp.json', { servers: { db } });
    await at.importer.apply({ client: 'vscode', file });
    expect(at.saved('db').source).toEqual({
      type: 'command',
      command: './db',
      args: [],
      cwd: join(project, 'srv'),
      env: { PORT: '2' },
    });
    expect(await at.secret('db', 'DB_PASS')).toBe(TOKEN);
    expect(outcomes(await at.importer.preview({ project }))).toEqual(['db keep db']);
  });

  it('values that come later complete the server, and switch it on', async () => {
    using at = scratchImporter();
    const inputs = [{ id: 'login', password: true }];
    await at.config(
      'vscode',
      { db: { command: 'db', args: ['-x', ref('input:login')], envFile: '~/gone' } },
      { inputs },
    );
    const [{ key, needs }] = (await at.importer.apply({})).servers;
    expect(needs.map(({ name, secret }) => [name, secret])).toEqual([
      ['envFile', false],
      ['login', true],
    ]);
    const values = { [key]: { login: TOKEN, envFile: at.write('db.env', 'PORT=1') } };
    expect(outcomes(await at.importer.apply({ values }))).toEqual(['db complete db']);
    expect(at.saved('db')).toMatchObject({
      enabled: true,
      source: { args: ['-x', ref('secret:LOGIN')], env: { PORT: '1' } },
    });
    expect(outcomes(await at.importer.apply({}))).toEqual(['db keep db']);
  });

  it('an address that is all variable is listed, and reported until it is given', async () => {
    using at = scratchImporter();
    await at.config('cursor', { wiki: { url: ref('env:WIKI') } });
    const [{ key }] = (await at.importer.preview({})).servers;
    expect((await at.importer.apply({})).problems).toEqual(['"wiki" was not imported. It needs a value for WIKI.']);
    await at.importer.apply({ values: { [key]: { WIKI: URL } } });
    expect(at.saved('wiki').source.url).toBe(URL);
  });
});

describe('merging', () => {
  it('one server in several clients becomes one, and a second import adds nothing', async () => {
    using at = scratchImporter();
    const env = { TOKEN };
    await at.config('claude-desktop', { notes: { command: 'cmd', args: ['/c', 'npx', '-y', 'notes'], env } });
    await at.config('codex', {
      memo: { command: 'npx', args: ['notes'], env, enabled: false, disabled_tools: ['wipe'] },
    });
    await at.config('cursor', { notes: { command: 'npx notes', env: { TOKEN: ref('env:UNSET') } } });
    await at.config('zed', { notes: { command: 'npx notes', env: { TOKEN: 'another-account' }, timeout: 20 } });
    expect(outcomes(await at.importer.apply({}))).toEqual([
      'notes add notes',
      'notes merge notes',
      'memo merge notes',
      'notes add notes-2',
    ]);
    expect(at.saved('notes')).toMatchObject({ enabled: true, disabledTools: ['wipe'] });
    expect(at.saved('notes-2').timeoutSeconds).toBe(20);
    const before = at.stored();
    await at.importer.apply({});
    expect(at.stored()).toBe(before);
  });

  it('a server that was added by hand is recognised, and keeps its switch', async () => {
    using at = scratchImporter();
    await at.editor.add('mine', { type: 'url', url: `${URL}/`, headers: {} }, { 'x-token': TOKEN }, { enabled: false });
    await at.config('windsurf', { wiki: { serverUrl: URL, headers: { 'X-Token': TOKEN } } });
    expect((await at.importer.apply({})).servers).toMatchObject([{ id: 'mine', action: 'keep', removable: false }]);
    expect([at.ids(), at.saved('mine').enabled]).toEqual([['mine'], false]);
  });

  it('two accounts stay two while their tokens are missing', async () => {
    using at = scratchImporter();
    const account = (name) => ({ url: URL, headers: { Authorization: ref(`input:${name}`) } });
    await at.config('vscode', { work: account('work'), home: account('home') });
    expect(outcomes(await at.importer.apply({}))).toEqual(['work add work', 'home add home']);
  });
});

it("skips Patchbay's own entry in every client, whatever its name, and no other", async () => {
  using at = scratchImporter();
  at.settings.update((draft) => Object.assign(draft, { port: 4711 }));
  await at.config('cursor', {
    hub: { command: at.home.launcher, args: ['connect', '--client', 'cursor'] },
    typed: { command: 'npx patchbay connect' },
    web: { url: 'http://localhost:4711/mcp' },
  });
  for (const { id } of adapters) await at.clients.install(id);
  expect(await at.importer.preview({})).toEqual({ servers: [], problems: [], notes: [] });
  await at.config('zed', { patchbay: { command: 'synth' } });
  expect(outcomes(await at.importer.preview({}))).toEqual(['patchbay add patchbay-2']);
});

it('keeps every secret out of the preview, the result and the files', async () => {
  using at = scratchImporter({ MY_TOKEN: `${TOKEN}-5` });
  const text = JSON.stringify({
    local: { command: `run --token ${TOKEN}-1 -x ${ref('env:MY_TOKEN')}`, env: { API_KEY: `${TOKEN}-2` } },
    remote: {
      url: `${URL}?key=${TOKEN}-3`,
      headers: { Authorization: `Bearer ${TOKEN}-4` },
      auth: { CLIENT_ID: 'me', CLIENT_SECRET: `${TOKEN}-6` },
    },
    bad: { url: `ftp://me:${TOKEN}-7@${ref('env:MY_TOKEN')}` },
  });
  const preview = await at.importer.preview({ text });
  expect([at.ids(), at.keychain.size]).toEqual([[], 0]);
  expect(JSON.stringify([preview, await at.importer.apply({ text }), at.stored()])).not.toContain(TOKEN);
  expect([...at.keychain.values()].map((value) => value.at(-1)).sort()).toEqual([...'123456']);
});

it('does not run an entry that changed after it was shown', async () => {
  using at = scratchImporter();
  await at.config('cursor', { a: { command: 'a' }, b: { command: 'b' } });
  const keys = (await at.importer.preview({})).servers.map(({ key }) => key);
  await at.config('cursor', { a: { command: 'a' }, b: { command: 'other' }, c: { command: 'c' } });
  expect((await at.importer.apply({ keys })).problems).toEqual([expect.stringContaining('changed since it was shown')]);
  expect(at.ids()).toEqual(['a']);
});

it('drops the secret of a URL along with its placeholder', async () => {
  using at = scratchImporter();
  await at.importer.apply({ text: `{"wiki": {"url": "${URL}?key=${TOKEN}"}}` });
  await at.editor.change('wiki', { source: { type: 'url', url: URL, headers: {} } });
  expect([at.saved('wiki').secrets, at.keychain.size]).toEqual([[], 0]);
});

it('tries twenty servers at once, with no wait running out', async () => {
  using at = scratchImporter();
  const entries = Array.from({ length: 20 }, (_, index) => [`s${index}`, { command: `s${index}` }]);
  await at.config('cursor', Object.fromEntries(entries));
  const allStarted = Promise.withResolvers<void>();
  const started = new Set();
  at.starts.tryOut = (id) => {
    if (started.add(id).size === 20) allStarted.resolve();
    return allStarted.promise;
  };
  // With the clock stopped, an import that waited for one server before the next would never end.
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  await at.importer.apply({}).finally(() => vi.useRealTimers());
  expect(at.ids()).toHaveLength(20);
});

it('reads YAML whose lines end in CR', async () => {
  using at = scratchImporter();
  const file = at.write('old.yaml', '# mine\rextensions:\r  notes:\r    cmd: notes\r');
  expect(outcomes(await at.importer.preview({ file }))).toEqual(['notes add notes']);
});

it('reads the servers beside keys that strayed out of an entry', async () => {
  using at = scratchImporter();
  await at.config('cursor', { command: 'npx', notes: { command: 'notes', env: [] } });
  const preview = await at.importer.preview({});
  expect([outcomes(preview), preview.problems]).toEqual([['notes add notes'], [expect.stringContaining('"command"')]]);
});
