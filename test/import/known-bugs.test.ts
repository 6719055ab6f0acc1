import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ref, scratchImporter } from './scratch-importer.ts';

const NOTES = { command: 'notes-mcp' };
const CONFIG = JSON.stringify({ mcpServers: { notes: NOTES } });
const names = ({ servers }) => servers.map(({ name }) => name);

it("bug 1: both of Claude Desktop's files on Windows are imported", async () => {
  using at = scratchImporter({}, 'win32');
  at.write('AppData/Local/Packages/Claude_x1/LocalCache/Roaming/Claude/claude_desktop_config.json', CONFIG);
  at.write('AppData/Roaming/Claude/claude_desktop_config.json', { mcpServers: { wiki: { command: 'wiki' } } });
  expect(names(await at.importer.preview({ client: 'claude-desktop' }))).toEqual(['notes', 'wiki']);
});

it('bug 2: a file that does not parse gives nothing, and is not written to', async () => {
  using at = scratchImporter();
  const path = at.write('.cursor/mcp.json', CONFIG.slice(0, -1));
  for (const step of ['apply', 'remove'])
    await expect(at.importer[step]({ client: 'cursor' })).rejects.toThrow('line 1: a closing } is missing');
  expect([at.ids(), readFileSync(path, 'utf8')]).toEqual([[], CONFIG.slice(0, -1)]);
});

it("bug 3: Zed's commented settings are read on macOS, in each shape of entry", async () => {
  using at = scratchImporter({}, 'darwin');
  at.write(
    '.config/zed/settings.json',
    '// mine\n{"context_servers": {"old": {"command": {"path": "a", "args": ["1"]}}, "new": {"command": "b"},}}',
  );
  const { servers } = await at.importer.preview({ client: 'zed' });
  expect(servers.map(({ source }) => [source.command, ...source.args])).toEqual([['a', '1'], ['b']]);
});

it('bug 4: removing entries keeps every other key', async () => {
  using at = scratchImporter();
  const file = await at.config('claude-desktop', { notes: NOTES }, { globalShortcut: 'Alt+X' });
  await at.importer.apply({});
  await at.importer.remove({});
  expect(file.root()).toEqual({ globalShortcut: 'Alt+X', mcpServers: { patchbay: expect.anything() } });
});

it.each([
  ['a byte-order mark', Buffer.from(`\uFEFF${CONFIG}\r\n`)],
  ['UTF-16', Buffer.from(`\uFEFF${CONFIG}`, 'utf16le')],
])('bug 5: a file with %s is read', async (_, bytes) => {
  using at = scratchImporter();
  at.write('.cursor/mcp.json', bytes);
  expect(names(await at.importer.preview({ client: 'cursor' }))).toEqual(['notes']);
  const upload = { name: 'mcp.json', base64: bytes.toString('base64') };
  expect(names(await at.importer.preview({ upload }))).toEqual(['notes']);
});

it('bug 9: a TOML entry is removed with its sub-tables, however its name is quoted', async () => {
  using at = scratchImporter();
  const path = at.write(
    '.codex/config.toml',
    '[mcp_servers.a]\ncommand = "a"\n\n[mcp_servers."a".env]\nPIN = "4711"\n',
  );
  await at.importer.apply({});
  await at.importer.remove({});
  expect(readFileSync(path, 'utf8')).not.toMatch(/mcp_servers\."?a|4711/);
});

it("bug 10: Claude Code's servers come from ~/.claude.json alone", async () => {
  using at = scratchImporter();
  at.write('.claude.json', CONFIG);
  at.write('.claude/settings.json', { mcpServers: { ignored: NOTES } });
  expect(names(await at.importer.preview({ client: 'claude-code' }))).toEqual(['notes']);
});

it.each(['', ' \r\n'])('bug 12: the blank file %j has no servers', async (text) => {
  using at = scratchImporter();
  const file = at.write('blank', text);
  for (const client of ['cursor', 'codex', 'goose', undefined])
    expect(await at.importer.preview({ client, file })).toEqual({ servers: [], problems: [], notes: [] });
});

it('bug 13: null is no servers, and any other value that is no map is refused', async () => {
  using at = scratchImporter();
  at.write('.cursor/mcp.json', { mcpServers: null });
  expect(names(await at.importer.preview({ client: 'cursor' }))).toEqual([]);
  at.write('.cursor/mcp.json', { mcpServers: 'notes' });
  await expect(at.importer.preview({ client: 'cursor' })).rejects.toThrow('"mcpServers" must be an object');
});

it('bug 14: an unknown transport costs one entry, and a broken config one client', async () => {
  using at = scratchImporter();
  const url = 'http://127.0.0.1:9/mcp';
  await at.config('cursor', { odd: { type: 'ws', url }, wiki: { type: 'http', url } });
  await at.config('zed', { notes: NOTES });
  at.write('.codex/config.toml', '[mcp_servers');
  const { problems } = await at.importer.apply({});
  expect(at.ids()).toEqual(['wiki', 'notes']);
  expect(problems).toEqual([
    expect.stringContaining('"odd" was skipped'),
    expect.stringContaining('config.toml, line 1'),
  ]);
});

it('bug 15: a server that is off in its client is imported switched off, however that is said', async () => {
  using at = scratchImporter();
  const run = (command, more = {}) => ({ command, ...more });
  await at.config('cursor', { on: run('on'), a: run('a', { enabled: false }), b: run('b', { disabled: true }) });
  await at.config(
    'gemini',
    { c: run('c'), d: run('d'), e: run('e') },
    { mcp: { excluded: ['c'], allowed: ['c', 'e'] } },
  );
  at.write('.gemini/mcp-server-enablement.json', { e: { enabled: false } });
  await at.config('opencode', { f: run(['f']) }, { tools: { 'f*': false } });
  await at.importer.apply({});
  const project = join(at.write('shop/.mcp.json', { mcpServers: { g: run('g') } }), '..');
  at.write('.claude.json', { projects: { [project]: { disabledMcpServers: ['g'] } } });
  await at.importer.apply({ client: 'claude-code', project });
  expect(at.ids().map((id) => [id, at.saved(id).enabled])).toEqual([
    ['on', true],
    ...[...'abcdefg'].map((id) => [id, false]),
  ]);
});

it('bug 16: an entry that needs the workspace folder is flagged, and the others import', async () => {
  using at = scratchImporter();
  await at.config('cursor', { index: { command: 'index', args: [`${ref('workspaceFolder')}/src`] }, notes: NOTES });
  const { servers } = await at.importer.apply({ client: 'cursor' });
  expect(servers).toMatchObject([
    { name: 'index', enabled: false, removable: false, needs: [{ name: 'workspaceFolder' }] },
    { name: 'notes', enabled: true, needs: [] },
  ]);
  expect(at.ids()).toEqual(['index', 'notes']);
});

it('bug 18: a Windows path with spaces stays whole, and a cmd wrapper stays single', async () => {
  using at = scratchImporter();
  const [command, args] = ['C:\\Program Files\\My Tool\\tool.exe', ['/c', 'npx', 'notes']];
  await at.config('claude-desktop', { tool: { command }, wrapped: { command: 'cmd', args } });
  const { servers } = await at.importer.preview({});
  expect(servers.map(({ source }) => source)).toMatchObject([
    { command, args: [] },
    { command: 'cmd', args },
  ]);
});
