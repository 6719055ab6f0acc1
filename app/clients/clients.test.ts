import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { scratchFolder } from '../../test/support/scratch.ts';
import { Clients } from './clients.ts';
import { Backups } from './storage/backups.ts';

const CLAUDE = 'claude_desktop_config.json';
const MSIX = 'AppData/Local/Packages/Claude_abc123/LocalCache/Roaming/Claude';
const PLAIN = '{\n  "mcpServers": {\n    "café": { "command": "brew", "args": [ "☕" ] }\n  }\n}\n';
const posix = process.platform !== 'win32';

let scratch: ReturnType<typeof scratchFolder>;
beforeEach(() => {
  scratch = scratchFolder();
});
afterEach(() => {
  vi.restoreAllMocks();
  scratch.remove();
});

const at = (path) => join(scratch.path, path);
const read = (path) => fs.readFileSync(path, 'utf8');
const entryOf = (id) => ({ command: '/opt/pb/launch', args: ['connect', '--client', id] });
const entryIn = (path) => JSON.parse(read(path)).mcpServers.patchbay;
const statusOf = async (clients, id) => (await clients.list()).find((status) => status.id === id);
const cursorFile = (content) => put('.cursor/mcp.json', content);

function put(path, content) {
  fs.mkdirSync(dirname(at(path)), { recursive: true });
  fs.writeFileSync(at(path), content);
  return at(path);
}

function clientsOn(platform = 'linux', { env = {}, entryFor = entryOf } = {}) {
  return new Clients({ machine: { platform, homeFolder: scratch.path, env }, backupsFolder: at('backups'), entryFor });
}

describe.each([
  ['darwin', 'claude-desktop', `Library/Application Support/Claude/${CLAUDE}`, 'Applications/Claude.app/x'],
  ['win32', 'claude-desktop', `AppData/Roaming/Claude/${CLAUDE}`, 'AppData/Local/AnthropicClaude/x'],
  ['linux', 'claude-desktop', `.config/Claude/${CLAUDE}`, 'bin/claude-desktop'],
  ['darwin', 'cursor', '.cursor/mcp.json', 'Applications/Cursor.app/x'],
  ['win32', 'cursor', '.cursor/mcp.json', 'bin/cursor.cmd'],
  ['linux', 'cursor', '.cursor/mcp.json', 'bin/cursor'],
])('on %s, %s', (platform, id, path, app) => {
  it('installs once and uninstalls to the original text', async () => {
    const file = put(path, PLAIN);
    put(app, '');
    const clients = clientsOn(platform, { env: { [platform === 'win32' ? 'Path' : 'PATH']: at('bin') } });
    const before = await statusOf(clients, id);
    expect(before).toMatchObject({ presence: 'found', state: 'not-installed', files: [file], problem: null });

    const change = await clients.install(id);
    expect(change).toMatchObject({ id, changed: true, notes: [before.restartHint] });
    expect(read(change.files[0].backup)).toBe(PLAIN);
    expect(entryIn(file)).toEqual(entryOf(id));
    expect(await statusOf(clients, id)).toMatchObject({ state: 'installed', problem: null });
    expect(await clients.install(id)).toMatchObject({ changed: false, files: [{ backup: null }], notes: [] });

    expect((await clients.uninstall(id)).changed).toBe(true);
    expect(read(file)).toBe(PLAIN);
    expect(fs.readdirSync(dirname(file))).toHaveLength(1);
  });

  it('creates files only on install', async () => {
    const clients = clientsOn(platform);
    await clients.list();
    expect((await clients.uninstall(id)).changed).toBe(false);
    expect(fs.readdirSync(scratch.path)).toEqual([]);
    expect((await clients.install(id)).files).toEqual([{ path: at(path), changed: true, backup: null }]);
    expect(entryIn(at(path))).toEqual(entryOf(id));
  });
});

describe('finding clients', () => {
  it('says when it installs into a client that is not there', async () => {
    const clients = clientsOn();
    expect((await statusOf(clients, 'cursor')).presence).toBe('not-found');
    expect((await clients.install('cursor')).notes).toEqual([expect.stringContaining('Cursor was not found')]);
    expect((await statusOf(clients, 'cursor')).presence).toBe('settings-only');
  });

  it('lists the known ids for an unknown one', async () => {
    await expect(clientsOn().install('claude')).rejects.toThrow('Use one of: claude-desktop, cursor,');
    await expect(clientsOn().uninstall('claude')).rejects.toMatchObject({ code: 'UNKNOWN_CLIENT' });
  });

  it('follows APPDATA, and XDG_CONFIG_HOME once Claude uses it', async () => {
    const filesOn = async (platform, env) => (await statusOf(clientsOn(platform, { env }), 'claude-desktop')).files;
    expect(await filesOn('win32', { AppData: at('moved') })).toEqual([at(`moved/Claude/${CLAUDE}`)]);
    expect(await filesOn('linux', { XDG_CONFIG_HOME: at('moved') })).toEqual([at(`.config/Claude/${CLAUDE}`)]);
    put('moved/Claude/Preferences', '');
    expect(await filesOn('linux', { XDG_CONFIG_HOME: at('moved') })).toEqual([at(`moved/Claude/${CLAUDE}`)]);
  });
});

describe('the MSIX build of Claude Desktop', () => {
  const packaged = `${MSIX}/${CLAUDE}`;
  const usual = `AppData/Roaming/Claude/${CLAUDE}`;
  beforeEach(() => {
    fs.mkdirSync(at('AppData/Local/Packages/Claude_abc123'), { recursive: true });
  });

  it.each([
    [[], [packaged]],
    [[packaged], [packaged]],
    [[usual], [usual]],
    [
      [usual, packaged],
      [packaged, usual],
    ],
  ])('with %j, writes %j', async (present, written) => {
    for (const path of present) put(path, '{"theme":"dark"}');
    const { files } = await clientsOn('win32').install('claude-desktop');
    expect(files.map(({ path }) => path)).toEqual(written.map(at));
    expect([packaged, usual].filter((path) => fs.existsSync(at(path)))).toEqual(written);
    for (const path of written) expect(entryIn(at(path))).toEqual(entryOf('claude-desktop'));
    await clientsOn('win32').uninstall('claude-desktop');
    for (const path of present) expect(read(at(path))).toBe('{"theme":"dark"}');
  });

  it('needs repair when one of two files lacks the entry', async () => {
    put(usual, '{}');
    await clientsOn('win32').install('claude-desktop');
    const file = put(packaged, '{}');
    const status = await statusOf(clientsOn('win32'), 'claude-desktop');
    expect(status).toMatchObject({ presence: 'found', state: 'needs-repair', problem: expect.stringContaining(file) });
  });

  it('writes neither file when one does not parse', async () => {
    put(packaged, '{}');
    put(usual, '{');
    await expect(clientsOn('win32').install('claude-desktop')).rejects.toThrow(at(usual));
    expect(read(at(packaged))).toBe('{}');
  });
});

describe('files as people save them', () => {
  it.each([
    '',
    ' \r\n',
    'null',
    '{}',
    '// nothing yet',
    '{"zoom":1.50}',
    '{\n\t"mcpServers": null\n}',
    '{\n  "mcpServers": {\n  }\n}',
    '{ "mcpServers": { /* none */ } }',
    '{"mcpServers": {"a": {}}, "mcpServers": {"b": {},},} // twice',
  ])('gives %j back after an install, a repair and an uninstall', async (text) => {
    const file = cursorFile(text);
    await clientsOn('linux', { entryFor: (id) => ({ ...entryOf(id), command: '/old' }) }).install('cursor');
    await clientsOn().install('cursor');
    expect((await statusOf(clientsOn(), 'cursor')).state).toBe('installed');
    await clientsOn().uninstall('cursor');
    expect(read(file)).toBe(text);
  });

  it('keeps what changed between the install and the uninstall', async () => {
    const file = cursorFile('{"zoom":1}');
    await clientsOn().install('cursor');
    cursorFile(read(file).replace('"zoom":1', '"zoom":2'));
    await clientsOn().uninstall('cursor');
    expect(read(file)).toBe('{"zoom":2,"mcpServers":{}}');
  });

  it.each([
    ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
    ['UTF-16LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16BE without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ])('saves %s as plain UTF-8', async (_, encode) => {
    const file = cursorFile(encode(PLAIN));
    expect((await clientsOn().uninstall('cursor')).changed).toBe(false);
    const { files } = await clientsOn().install('cursor');
    expect(fs.readFileSync(files[0].backup)).toEqual(encode(PLAIN));
    const installed = read(file);
    expect(JSON.parse(installed).mcpServers.café.args).toEqual(['☕']);

    cursorFile(encode(installed));
    expect((await statusOf(clientsOn(), 'cursor')).state).toBe('needs-repair');
    await clientsOn().install('cursor');
    expect(read(file)).toBe(installed);
  });

  it.each(['// mine\n{}', '{"a":1,}'])('warns that Claude Desktop, unlike Cursor, rejects %j', async (text) => {
    put(`.config/Claude/${CLAUDE}`, text);
    cursorFile(text);
    expect((await clientsOn().install('claude-desktop')).notes[0]).toContain('strict JSON');
    expect((await statusOf(clientsOn(), 'claude-desktop')).problem).toContain('strict JSON');
    expect((await clientsOn().install('cursor')).notes).toHaveLength(1);
  });

  it.each([
    ['{\r\n"a": "cut of', 'line 2: a closing quote'],
    ['{\n"a": 1\n"b": 2}', 'line 3: a comma'],
    ['{\n"a": "C:\\Tools"}', 'line 2: a backslash'],
    ['{\n\u00a0"a": 1}', 'line 2: an invisible character'],
    ['```json\n{}\n```', 'line 1: a Markdown code fence'],
    ['{}\n{}', 'line 2: there is more text'],
    ['\n[]', 'line 2: the top level must be an object'],
    ['{\n\n"mcpServers": []}', 'line 3: "mcpServers" must be an object'],
    [Buffer.from('{\n"caf\xe9": 1}', 'latin1'), 'line 2: the text is not valid UTF-8'],
    [Buffer.from(`{"a":${'['.repeat(50_000)}`), 'line 1: values are nested'],
  ])('never writes bad file %#, and names the line', async (content, message) => {
    const file = cursorFile(content);
    await expect(clientsOn().install('cursor')).rejects.toThrow(`${file}, ${message}`);
    await expect(clientsOn().uninstall('cursor')).rejects.toThrow(`${file}, ${message}`);
    expect(fs.readFileSync(file).equals(Buffer.from(content))).toBe(true);
    expect(await clientsOn().list()).toMatchObject([
      { state: 'not-installed' },
      { state: 'unreadable', problem: expect.stringContaining(message) },
    ]);
  });

  it('refuses a file past the limit, and a folder in its place', async () => {
    const file = cursorFile('');
    fs.truncateSync(file, 128 * 1024 * 1024 + 1);
    await expect(clientsOn().install('cursor')).rejects.toThrow('128 MiB');
    fs.rmSync(file);
    fs.mkdirSync(file);
    await expect(clientsOn().install('cursor')).rejects.toThrow('is not a regular file');
  });
});

describe('an entry that is already there', () => {
  const withOurs = (entry) => cursorFile(`{"mcpServers": {"patchbay": ${entry}}}`);

  it("is repaired around a person's additions", async () => {
    const args = '"args": ["connect", "--client", "cursor"], /* slow laptop */ "timeout": 9e1';
    const file = withOurs(`{"command": "/old", ${args}, "env": {"PATCHBAY_HOME": "/gone", "LANG": "de"}}`);
    const clients = clientsOn('linux', { entryFor: (id) => ({ ...entryOf(id), env: { ELECTRON_RUN_AS_NODE: '1' } }) });
    expect((await statusOf(clients, 'cursor')).state).toBe('needs-repair');
    await clients.install('cursor');
    expect(read(file)).toContain(
      `{"command": "/opt/pb/launch", ${args}, "env": { "LANG": "de", "ELECTRON_RUN_AS_NODE": "1"}}`,
    );
    expect((await statusOf(clients, 'cursor')).state).toBe('installed');
  });

  it.each(['null', '"x"', '{}', '{"env": 3, "args": "connect"}'])('is rebuilt from %s', async (entry) => {
    const file = withOurs(entry);
    await clientsOn().install('cursor');
    expect(entryIn(file)).toEqual(entryOf('cursor'));
  });

  it('is never uninstalled, and replaced only with a note, when it is another server', async () => {
    const file = withOurs('{"type": "http", "url": "https://synth.example/mcp"}');
    expect((await statusOf(clientsOn(), 'cursor')).problem).toContain('Another server');
    expect(await clientsOn().uninstall('cursor')).toMatchObject({ changed: false, notes: [expect.any(String)] });
    expect((await clientsOn().install('cursor')).notes[0]).toContain('It was replaced');
    expect(entryIn(file)).toEqual(entryOf('cursor'));
  });

  it('leaves no duplicate behind', async () => {
    const ours = `"patchbay":${JSON.stringify(entryOf('cursor'))}`;
    const file = cursorFile(`{"mcpServers":{${ours},"a":{},${ours}}}`);
    await clientsOn().uninstall('cursor');
    expect(read(file)).toBe('{"mcpServers":{"a":{}}}');
  });
});

describe('saving', () => {
  /** The backup falls between the read and the write, which is where another program has to strike. */
  function duringBackup(action) {
    const save = Backups.prototype.save;
    vi.spyOn(Backups.prototype, 'save').mockImplementation(function (bytes) {
      action();
      return save.call(this, bytes);
    });
  }

  it('reads again a file that changed meanwhile', async () => {
    const file = cursorFile('{"zoom":1}');
    duringBackup(() => cursorFile('{"zoom":2}'));
    const { files } = await clientsOn().install('cursor');
    expect(JSON.parse(read(file))).toEqual({ zoom: 2, mcpServers: { patchbay: entryOf('cursor') } });
    expect(read(files[0].backup)).toBe('{"zoom":2}');
  });

  it('gives up on a file that keeps changing', async () => {
    const file = cursorFile('{}');
    duringBackup(() => fs.appendFileSync(file, ' '));
    await expect(clientsOn().install('cursor')).rejects.toMatchObject({ code: 'CONFIG_BUSY' });
    expect(read(file).trim()).toBe('{}');
    expect(fs.readdirSync(dirname(file))).toEqual(['mcp.json']);
  });

  it('takes changes in the order asked, and survives rival installers', async () => {
    const file = cursorFile(PLAIN);
    const clients = clientsOn();
    const steps = ['install', 'install', 'uninstall'].map((step) => clients[step]('cursor'));
    expect((await Promise.all(steps)).map(({ changed }) => changed)).toEqual([true, false, true]);
    await Promise.all(Array.from({ length: 8 }, () => clientsOn().install('cursor')));
    expect(read(file).match(/"patchbay"/g)).toHaveLength(1);
    await clients.uninstall('cursor');
    expect(read(file)).toBe(PLAIN);
  });

  it('keeps the first backup and the nine latest', async () => {
    let folder = '';
    for (let zoom = 0; zoom < 13; zoom++) {
      cursorFile(`{"zoom":${zoom}}`);
      folder = dirname((await clientsOn().install('cursor')).files[0].backup);
    }
    const kept = fs.readdirSync(folder).map((name) => JSON.parse(read(join(folder, name))).zoom);
    expect(kept).toEqual([0, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  });

  it('changes nothing without a backup', async () => {
    const file = cursorFile(PLAIN);
    put('backups', 'a file, not a folder');
    await expect(clientsOn().install('cursor')).rejects.toMatchObject({ code: 'BACKUP_FAILED' });
    expect(read(file)).toBe(PLAIN);
  });

  it('refuses a read-only file, unless there is nothing to change', async () => {
    const file = cursorFile(PLAIN);
    fs.chmodSync(file, 0o444);
    await expect(clientsOn().install('cursor')).rejects.toThrow(`${file} is read-only`);
    expect((await clientsOn().uninstall('cursor')).changed).toBe(false);
    expect(read(file)).toBe(PLAIN);
  });

  it.runIf(posix)('names a read-only folder', async () => {
    // No permission stops root.
    const isRoot = process.geteuid() === 0;
    fs.chmodSync(scratch.path, 0o777);
    if (isRoot) process.seteuid(65534);
    const file = cursorFile(PLAIN);
    try {
      fs.chmodSync(dirname(file), 0o555);
      await expect(clientsOn().install('cursor')).rejects.toThrow(`Make ${dirname(file)} writable`);
    } finally {
      if (isRoot) process.seteuid(0);
      fs.chmodSync(dirname(file), 0o755);
    }
    expect(read(file)).toBe(PLAIN);
  });

  it.runIf(posix).each([true, false])('writes through a link (its file exists: %s)', async (exists) => {
    const target = exists ? put('dotfiles/mcp.json', PLAIN) : at('dotfiles/mcp.json');
    if (exists) fs.chmodSync(target, 0o664);
    fs.mkdirSync(at('.cursor'));
    fs.symlinkSync('../dotfiles/mcp.json', at('.cursor/mcp.json'));
    await clientsOn().install('cursor');
    expect(fs.readlinkSync(at('.cursor/mcp.json'))).toBe('../dotfiles/mcp.json');
    expect(entryIn(target)).toEqual(entryOf('cursor'));
    expect(fs.statSync(target).mode & 0o777).toBe(exists ? 0o664 : 0o600);
  });

  it.runIf(posix)('keeps backups from other users', async () => {
    cursorFile(PLAIN);
    const [{ backup }] = (await clientsOn().install('cursor')).files;
    expect([backup, dirname(backup)].map((path) => fs.statSync(path).mode & 0o777)).toEqual([0o600, 0o700]);
  });
});
