import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { handshakeClient } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly } from '../support/unruly.ts';

let hub: TestHub;
const at = (path) => join(hub.folder, path);
const statusOf = async (id) => (await hub.api.clients.list.query()).find((client) => client.id === id);

beforeAll(async () => {
  hub = await TestHub.create({ env: { ELECTRON_RUN_AS_NODE: '1' } });
  writeFileSync(at('.profile'), 'echo hello\nexport CODEX_HOME="$HOME/from profile" TRAP="a\nCODEX_HOME=/wrong"\n');
  await hub.start();
});
afterAll(() => hub.dispose());

test("the window follows the login shell's variables, and a command its own and its home", async () => {
  expect((await statusOf('codex')).files).toEqual([at('from profile/config.toml')]);
  const env = { CODEX_HOME: at('from terminal'), HOME: at('other home') };
  const listed = JSON.parse((await hub.run(['clients', '--json'], '', env)).stdout);
  expect(listed.flatMap(({ files }) => files)).toEqual(
    expect.arrayContaining([at('from terminal/config.toml'), at('other home/.cursor/mcp.json')]),
  );
});

test('a project install is previewed, made, verified and undone', async () => {
  mkdirSync(at('shop'));
  const file = at('shop/.mcp.json');
  const run = (command, ...flags) => hub.run([command, 'claude-code', '--project', 'shop', ...flags]);
  expect((await run('install', '--dry-run')).stdout).toMatch(
    /would be installed.*\+ +"patchbay": \{.*Nothing was changed/s,
  );
  expect(existsSync(file)).toBe(false);
  await run('install');
  expect(JSON.parse(readFileSync(file, 'utf8')).mcpServers.patchbay.command).toBe(hub.home.launcher);
  expect(await run('verify')).toMatchObject({ code: 0, stdout: expect.stringContaining(file) });
  expect((await run('undo')).stdout).toContain('was undone');
  expect(await run('verify')).toMatchObject({ code: 1, stderr: expect.stringContaining(`not in ${file}`) });
});

test('a client needs a restart until it connects', async () => {
  await hub.api.clients.install.mutate({ id: 'zed' });
  expect(await statusOf('zed')).toMatchObject({ state: 'installed', needsRestart: true });
  await using _ = await handshakeClient(hub, 'zed');
  expect(await statusOf('zed')).toMatchObject({ needsRestart: false, connected: true });
});

test('bug 19: ELECTRON_RUN_AS_NODE, inherited from a client, does not reach a server', async () => {
  await addUnruly(hub, 'child');
  await using client = await connectRaw(hub);
  const names = Object.keys((await client.json('child_about')).env);
  expect(names).toContain('HOME');
  expect(names).not.toContain('ELECTRON_RUN_AS_NODE');
});
