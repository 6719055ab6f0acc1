import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { parse as parseToml } from 'smol-toml';
import { describe, expect, it } from 'vitest';
import { parse as parseYaml } from 'yaml';
import {
  at,
  CLAUDE,
  clientsOn,
  cursorFile,
  entryIn,
  entryOf,
  put,
  read,
  statusOf,
  useScratchMachine,
} from './scratch-machine.ts';

useScratchMachine();

const SETTINGS = { darwin: 'Library/Application Support', win32: 'AppData/Roaming', linux: '.config' };
const basic = (id) => ({ mcpServers: { patchbay: entryOf(id) } });
const typed = (id) => ({ type: 'stdio', ...entryOf(id) });
const parsed = (path) =>
  (({ toml: (text) => structuredClone(parseToml(text)), yaml: parseYaml })[path.split('.').at(-1)] ?? JSON.parse)(
    read(path),
  );
const goose = { type: 'stdio', name: 'patchbay', cmd: '/opt/pb/launch', args: entryOf('goose').args, enabled: true };

/** Each client's program, user file, project file, and what that file must hold. `<s>` is the settings folder. */
const CLIENTS = {
  'claude-desktop': ['', `<s>/Claude/${CLAUDE}`, '', basic('claude-desktop')],
  cursor: ['cursor', '.cursor/mcp.json', '.cursor/mcp.json', basic('cursor')],
  vscode: ['code', '<s>/Code/User/mcp.json', '.vscode/mcp.json', { servers: { patchbay: typed('vscode') } }],
  'claude-code': ['claude', '.claude.json', '.mcp.json', { mcpServers: { patchbay: typed('claude-code') } }],
  windsurf: ['windsurf', '.codeium/windsurf/mcp_config.json', '.devin/mcp_config.json', basic('windsurf')],
  cline: [
    'cline',
    '.cline/data/settings/cline_mcp_settings.json',
    '',
    { mcpServers: { patchbay: { ...entryOf('cline'), timeout: 300 } } },
  ],
  codex: ['codex', '.codex/config.toml', '.codex/config.toml', { mcp_servers: { patchbay: entryOf('codex') } }],
  gemini: ['gemini', '.gemini/settings.json', '.gemini/settings.json', basic('gemini')],
  zed: ['zed', '.config/zed/settings.json', '.zed/settings.json', { context_servers: { patchbay: entryOf('zed') } }],
  goose: [
    'goose',
    '.config/goose/config.yaml',
    '',
    { extensions: { patchbay: { ...goose, description: expect.any(String), timeout: 300 } } },
  ],
  'lm-studio': ['lms', '.lmstudio/mcp.json', '', basic('lm-studio')],
  opencode: [
    'opencode',
    '.config/opencode/opencode.json',
    'opencode.json',
    { mcp: { patchbay: { type: 'local', command: ['/opt/pb/launch', ...entryOf('opencode').args] } } },
  ],
};
const ON_WINDOWS = { zed: '<s>/Zed/settings.json', goose: '<s>/Block/goose/config/config.yaml' };
const CLAUDE_APP = {
  darwin: 'Applications/Claude.app/x',
  win32: 'AppData/Local/AnthropicClaude/x',
  linux: 'bin/claude-desktop',
};

describe.each(Object.entries(CLIENTS))('%s', (id, [program, userFile, projectFile, content]) => {
  it.each(Object.keys(SETTINGS))('on %s is found, installed once, verified and uninstalled', async (platform) => {
    const isWindows = platform === 'win32';
    const file = at(((isWindows && ON_WINDOWS[id]) || userFile).replace('<s>', SETTINGS[platform]));
    const clients = clientsOn(platform, { env: { [isWindows ? 'Path' : 'PATH']: at('bin') } });
    expect((await clients.uninstall(id)).changed).toBe(false);
    expect(fs.readdirSync(at())).toEqual(['.patchbay']);
    put(program ? `bin/${program}${isWindows ? '.cmd' : ''}` : CLAUDE_APP[platform], '');

    expect((await clients.install(id)).files).toMatchObject([{ path: file, changed: true, backup: null }]);
    expect(parsed(file)).toEqual(content);
    expect(await clients.verify(id)).toMatchObject({ presence: 'found', files: [file], problem: null });
    expect(await clients.install(id)).toMatchObject({ changed: false, notes: [] });
    await clients.uninstall(id);
    expect(read(file)).not.toContain('patchbay');
    await expect(clients.verify(id)).rejects.toMatchObject({ code: 'NOT_INSTALLED' });
  });

  it(projectFile ? 'installs into a project alone' : 'says that it has no config per project', async () => {
    const clients = clientsOn();
    const project = dirname(put('shop/README', ''));
    if (!projectFile)
      return expect(clients.install(id, { project })).rejects.toMatchObject({ code: 'NO_PROJECT_CONFIG' });
    await clients.install(id, { project: '~/shop' });
    expect(parsed(join(project, projectFile))).toEqual(content);
    expect(fs.readdirSync(at())).toEqual(['.patchbay', 'shop']);
    expect(await clients.projects()).toEqual([project]);
    await clients.uninstall(id, { project });
    expect(read(join(project, projectFile))).not.toContain('patchbay');
    expect(await clients.projects()).toEqual([]);
  });
});

it.each(['/no/such/folder', 'relative', '~/file'])('refuses the project %s', async (project) => {
  put('file', '');
  await expect(clientsOn().install('cursor', { project })).rejects.toMatchObject({ code: 'NO_SUCH_FOLDER' });
});

it.each([
  ['claude-code', 'CLAUDE_CONFIG_DIR', 'x/.claude.json'],
  ['cline', 'CLINE_DIR', 'x/data/settings/cline_mcp_settings.json'],
  ['cline', 'CLINE_DATA_DIR', 'x/settings/cline_mcp_settings.json'],
  ['cline', 'CLINE_MCP_SETTINGS_PATH', 'x'],
  ['codex', 'CODEX_HOME', 'x/config.toml'],
  ['gemini', 'GEMINI_CLI_HOME', 'x/.gemini/settings.json'],
  ['goose', 'GOOSE_PATH_ROOT', 'x/config/config.yaml'],
  ['goose', 'XDG_CONFIG_HOME', 'x/goose/config.yaml'],
  ['opencode', 'XDG_CONFIG_HOME', 'x/opencode/opencode.json'],
  ['vscode', 'XDG_CONFIG_HOME', 'x/Code/User/mcp.json'],
  ['zed', 'XDG_CONFIG_HOME', 'x/zed/settings.json'],
])('%s follows %s', async (id, variable, file) => {
  expect((await statusOf(clientsOn('linux', { env: { [variable]: at('x') } }), id)).files).toEqual([at(file)]);
});

const OLD_CLINE = '.config/Code/User/globalStorage/saoudrizwan.claude-dev/settings/cline_mcp_settings.json';
const CASCADE = '.codeium/windsurf/mcp_config.json';
const DEVIN = '.config/devin/mcp_config.json';

it.each([
  ['cline', [OLD_CLINE], [OLD_CLINE]],
  ['cline', [OLD_CLINE, CLIENTS.cline[1]], [CLIENTS.cline[1]]],
  ['windsurf', ['.config/devin/config.json'], [DEVIN]],
  ['windsurf', [CASCADE, DEVIN], [CASCADE, DEVIN]],
  ['vscode', ['.config/Code - Insiders/User/settings.json'], ['.config/Code - Insiders/User/mcp.json']],
  ['lm-studio', ['.cache/lm-studio/mcp.json'], ['.cache/lm-studio/mcp.json']],
  ['opencode', ['.config/opencode/opencode.jsonc'], ['.config/opencode/opencode.jsonc']],
])('%s, with %j, uses %j', async (id, present, used) => {
  for (const path of present) put(path, '{}');
  expect((await statusOf(clientsOn(), id)).files).toEqual(used.map((path) => at(path)));
});

it.each([(path) => `${path}\n`, JSON.stringify])("follows LM Studio's pointer, bare or quoted", async (written) => {
  put('.lmstudio-home-pointer', written(at('big disk')));
  expect((await statusOf(clientsOn(), 'lm-studio')).files).toEqual([at('big disk/mcp.json')]);
});

it('keeps up an entry that VS Code moved to its portable file, and adds no second', async () => {
  const file = put(
    '.copilot/mcp-config.json',
    JSON.stringify({ mcpServers: { patchbay: { ...typed('vscode'), command: '/old' } } }),
  );
  expect((await clientsOn().install('vscode')).files).toMatchObject([{ path: file }]);
  expect(entryIn(file)).toEqual({ ...typed('vscode'), tools: ['*'] });
  await clientsOn().uninstall('vscode');
  expect(parsed(file)).toEqual({ mcpServers: {} });
});

it("leaves Claude Code's entry in a project's shared file when VS Code is uninstalled", async () => {
  const scope = { project: at() };
  await clientsOn().install('claude-code', scope);
  await clientsOn().install('vscode', scope);
  await clientsOn().uninstall('vscode', scope);
  expect(entryIn(at('.mcp.json'))).toEqual(typed('claude-code'));
});

it.each([
  [{ servers: {}, timeout: 5 }, (mcp) => mcp.servers.patchbay],
  [{ servers: { type: 'local', command: ['x'] } }, (mcp) => mcp.patchbay],
])("keeps the version of OpenCode's %j", async (mcp, entry) => {
  const file = put(CLIENTS.opencode[1], JSON.stringify({ mcp }));
  await clientsOn().install('opencode');
  expect(entry(parsed(file).mcp)).toEqual(CLIENTS.opencode[3].mcp.patchbay);
  await clientsOn().uninstall('opencode');
  expect(parsed(file)).toEqual({ mcp });
});

it.each([
  ['goose', 'envs'],
  ['opencode', 'environment'],
  ['codex', 'env'],
])('gives %s its variables as %s', async (id, key) => {
  const env = { ELECTRON_RUN_AS_NODE: '1' };
  await clientsOn().install(id);
  const { files } = await clientsOn('linux', { entryFor: () => ({ ...entryOf(id), env }) }).install(id);
  expect(Object.values(parsed(files[0].path))[0].patchbay[key]).toEqual(env);
});

it('accepts the entry as Cline saves it, one level down, and one that was renamed', async () => {
  put(CLIENTS.cline[1], JSON.stringify({ mcpServers: { patchbay: { transport: typed('cline'), timeout: 9 } } }));
  const file = cursorFile(
    JSON.stringify({ mcpServers: { hub: entryOf('cursor'), work: { ...entryOf('cursor'), command: '/other' } } }),
  );
  for (const id of ['cline', 'cursor']) expect((await clientsOn().install(id)).changed).toBe(false);
  await clientsOn().uninstall('cursor');
  expect(Object.keys(parsed(file).mcpServers)).toEqual(['work']);
});

it.each([
  ['gemini', '{"mcp": {"excluded": ["patchbay"]}}', 'switched off'],
  ['gemini', '{"mcp": {"allowed": ["other"]}}', 'switched off'],
  ['gemini', '{"a": 1,}', 'trailing commas'],
  ['zed', JSON.stringify({ context_servers: { patchbay: { ...entryOf('zed'), enabled: false } } }), 'switched off'],
])('warns that %s will not use the entry in %s', async (id, text, warning) => {
  put(CLIENTS[id][1], text);
  expect((await clientsOn().install(id)).notes[0]).toContain(warning);
  expect((await clientsOn().verify(id)).problem).toContain(warning);
});
