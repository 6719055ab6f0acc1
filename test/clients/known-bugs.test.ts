// Mistakes that other installers have made, by their number in a survey of public bug reports.

import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { parse as parseToml } from 'smol-toml';
import { expect, it } from 'vitest';
import { homeAt } from '../../app/home/home.ts';
import { findInstallation } from '../../app/home/installation.ts';
import { launchEntry, writeLauncher } from '../../app/home/launcher.ts';
import {
  at,
  CLAUDE,
  clientsOn,
  cursorFile,
  entryIn,
  entryOf,
  PLAIN,
  posix,
  put,
  read,
  statusOf,
  useScratchMachine,
} from './scratch-machine.ts';

useScratchMachine();

const claudeFile = (content) => put(`.config/Claude/${CLAUDE}`, content);
const installClaude = () => clientsOn().install('claude-desktop');

it('bug 1: the packaged Claude Desktop on Windows gets the entry in its private copy, which is named', async () => {
  const packaged = put(`AppData/Local/Packages/Claude_x1/LocalCache/Roaming/Claude/${CLAUDE}`, '{}');
  const usual = put(`AppData/Roaming/Claude/${CLAUDE}`, '{}');
  expect((await clientsOn('win32').install('claude-desktop')).files.map(({ path }) => path)).toEqual([packaged, usual]);
  expect(entryIn(packaged)).toEqual(entryOf('claude-desktop'));
});

it('bug 2: comments are no parse failure, and a parse failure is no empty file', async () => {
  const text = '{\n  // large\n  "zoom": 2\n}\n';
  const file = cursorFile(text);
  const { files } = await clientsOn().install('cursor');
  expect(read(file)).toContain('// large\n  "zoom": 2,');
  expect(read(files[0].backup)).toBe(text);
  cursorFile('{"zoom": 2');
  await expect(clientsOn().install('cursor')).rejects.toMatchObject({ code: 'CONFIG_INVALID' });
  expect(read(file)).toBe('{"zoom": 2');
});

it("bug 3: Zed's settings on macOS are under ~/.config, and keep their comments", async () => {
  const data = put('Library/Application Support/Zed/settings.json', '{}');
  const file = put('.config/zed/settings.json', '// mine\n{}');
  await clientsOn('darwin').install('zed');
  expect(JSON.parse(read(file).replace(/^\/\/ mine/, ''))).toEqual({ context_servers: { patchbay: entryOf('zed') } });
  expect([read(file).split('\n')[0], read(data)]).toEqual(['// mine', '{}']);
});

it('bug 4: keys beside the servers stay', async () => {
  const file = claudeFile('{"globalShortcut": "Alt+Q", "mcpServers": {}, "preferences": {"a": 1}}');
  await installClaude();
  expect(JSON.parse(read(file))).toMatchObject({ globalShortcut: 'Alt+Q', preferences: { a: 1 } });
});

it('bug 5: a byte-order mark is read, and never written', async () => {
  const file = claudeFile(`\uFEFF${PLAIN}`);
  await installClaude();
  expect(Object.keys(JSON.parse(read(file)).mcpServers)).toEqual(['café', 'patchbay']);
});

it('bug 6: a full quit is asked for, and an entry that the client saved over is offered a repair', async () => {
  claudeFile('{}');
  expect((await installClaude()).notes.join()).toContain('Quit Claude Desktop fully');
  claudeFile('{"preferences": {}}');
  const status = await statusOf(clientsOn(), 'claude-desktop');
  expect(status).toMatchObject({ state: 'needs-repair', problem: expect.stringContaining('quit it fully') });
  await installClaude();
  expect((await clientsOn().verify('claude-desktop')).problem).toBeNull();
});

it('bug 7: Claude Desktop gets a command, never a URL', async () => {
  const file = claudeFile('{"mcpServers": {"patchbay": {"type": "http", "url": "http://127.0.0.1:1/mcp"}}}');
  await installClaude();
  expect(entryIn(file)).toEqual(entryOf('claude-desktop'));
});

it('bug 8: a Windows path is written as valid TOML, and TOML with a raw one is not added to', async () => {
  const entry = { command: 'C:\\Users\\Zoë "Z"\\new\\app.exe', args: entryOf('codex').args };
  const clients = clientsOn('win32', { entryFor: () => entry });
  const [{ path }] = (await clients.install('codex')).files;
  expect(parseToml(read(path)).mcp_servers.patchbay).toEqual(entry);
  fs.writeFileSync(path, '\ncwd = "C:\\Users"\n');
  await expect(clients.install('codex')).rejects.toThrow(/config\.toml, line 2: .*backslash/);
  expect(read(path)).toBe('\ncwd = "C:\\Users"\n');
});

it.each(['patchbay', '"patchbay"', "'patchbay'", ' "patch\\u0062ay" '])(
  'bug 9: the table [mcp_servers.%s] is never doubled, and goes with its sub-tables',
  async (name) => {
    const others = '[projects.a]\ntrust = true\n';
    const table = `[mcp_servers.${name}]\ncommand = "/old"\nargs = ["connect", "--client", "codex"]\n`;
    const file = put('.codex/config.toml', `${table}${others}\n[mcp_servers.patchbay.env]\nLANG = "de"\n`);
    await clientsOn().install('codex');
    expect(parseToml(read(file)).mcp_servers).toEqual({ patchbay: { ...entryOf('codex'), env: { LANG: 'de' } } });
    expect((await clientsOn().install('codex')).changed).toBe(false);
    await clientsOn().uninstall('codex');
    expect(read(file)).toBe(others);
  },
);

it("bug 10: Claude Code's entry goes into ~/.claude.json, beside its state", async () => {
  const settings = put('.claude/settings.json', '{}');
  const file = put('.claude.json', '{"userID": 12345678901234567890, "projects": {"/a": null}}');
  await clientsOn().install('claude-code');
  expect(read(file)).toContain('{"userID": 12345678901234567890, "projects": {"/a": null}, "mcpServers"');
  expect(read(settings)).toBe('{}');
});

it.runIf(posix)(
  'bug 11: a linked config stays a link, with its mode, through install, uninstall and undo',
  async () => {
    const target = put('dotfiles/claude.json', PLAIN);
    const link = at('.claude.json');
    fs.chmodSync(target, 0o640);
    fs.symlinkSync(target, link);
    for (const step of ['install', 'uninstall', 'undo']) {
      await clientsOn()[step]('claude-code');
      expect([fs.readlinkSync(link), fs.statSync(target).mode & 0o777]).toEqual([target, 0o640]);
      expect(read(target).includes('patchbay')).toBe(step !== 'uninstall');
    }
  },
);

it.each([
  ['cursor', '.cursor/mcp.json'],
  ['codex', '.codex/config.toml'],
  ['goose', '.config/goose/config.yaml'],
])('bug 12: an empty or blank config of %s is a fresh one', async (id, path) => {
  for (const text of ['', ' \r\n']) {
    const file = put(path, text);
    await clientsOn().install(id);
    await clientsOn().verify(id);
    await clientsOn().uninstall(id);
    expect(read(file)).toBe(text);
  }
});

it('bug 13: null is no servers, and any other value that is no map is refused', async () => {
  const file = claudeFile('{"mcpServers": null, "a": 1}');
  await installClaude();
  expect(JSON.parse(read(file))).toEqual({ mcpServers: { patchbay: entryOf('claude-desktop') }, a: 1 });
  claudeFile('{"mcpServers": "none"}');
  put('.codex/config.toml', 'a = 1\n[[mcp_servers]]\n');
  put('.config/goose/config.yaml', 'a: 1\nextensions: [b]\n');
  await expect(installClaude()).rejects.toThrow('line 1: "mcpServers" must be an object');
  await expect(clientsOn().install('codex')).rejects.toThrow('line 2: "mcp_servers" must be a table');
  await expect(clientsOn().install('goose')).rejects.toThrow('line 2: "extensions" must be a map');
});

it('bug 14: an odd entry or one broken config does not take the list of clients down', async () => {
  cursorFile('{"mcpServers": {"a": {"type": "carrier-pigeon"}, "b": 3, "c": null}}');
  put('.codex/config.toml', '[');
  await clientsOn().install('cursor');
  const states = Object.fromEntries((await clientsOn().list()).map(({ id, state }) => [id, state]));
  expect(states).toMatchObject({ cursor: 'installed', codex: 'unreadable', opencode: 'not-installed' });
});

it('bug 18: on Windows the entry names the program itself, so no shell splits a path at its spaces', async () => {
  const execPath = 'C:\\Program Files\\Patchbay\\Patchbay.exe';
  const installation = findInstallation(at('dist'), { execPath, env: {}, versions: { electron: '45' } });
  const home = homeAt(at('my home'));
  const file = cursorFile('');
  await clientsOn('win32', { entryFor: (id) => launchEntry(home, installation, id, 'win32') }).install('cursor');
  expect(entryIn(file)).toEqual({
    command: execPath,
    args: [home.bridge, ...entryOf('cursor').args],
    env: { ELECTRON_RUN_AS_NODE: '1' },
  });
});

it("bug 20: neither the entry nor its launcher names an AppImage's mount, so a new mount needs no repair", async () => {
  const home = homeAt(at('.patchbay'));
  fs.mkdirSync(home.bin, { recursive: true });
  const file = cursorFile('');
  for (const mount of ['.mount_first', '.mount_second']) {
    const dist = dirname(put(`${mount}/resources/app.asar.unpacked/dist/bridge.cjs`, mount));
    const env = { APPDIR: at(mount), APPIMAGE: at('Patchbay.AppImage') };
    const installation = findInstallation(dist, {
      execPath: at(`${mount}/patchbay`),
      env,
      versions: { electron: '45' },
    });
    writeLauncher(home, installation, 'linux');
    const clients = clientsOn('linux', { entryFor: (id) => launchEntry(home, installation, id, 'linux') });
    expect((await clients.install('cursor')).changed).toBe(mount === '.mount_first');
    expect(read(file) + read(home.launcher)).not.toContain('.mount_');
    expect(read(home.bridge)).toBe(mount);
  }
});
