import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sharedHub, UNRULY } from '../support/unruly.ts';
import { ref } from './scratch-importer.ts';

const hub = sharedHub();

function cursorHas(mcpServers) {
  const path = join(hub().folder, '.cursor', 'mcp.json');
  mkdirSync(join(path, '..'), { recursive: true });
  writeFileSync(path, JSON.stringify({ mcpServers }));
  return () => JSON.parse(readFileSync(path, 'utf8')).mcpServers;
}

test('a server moves in with its secrets, works, and moves out again', async () => {
  const notes = {
    command: process.execPath,
    args: [UNRULY, '{}', '--token', 'hunter2-argument'],
    env: { API_KEY: 'hunter2-variable', REGION: ref('env:REGION'), LOGIN: ref('input:login') },
    includeTools: ['about', 'echo'],
    disabledTools: ['echo'],
  };
  const inCursor = cursorHas({ 'My Notes': notes });
  const words = ['import', 'cursor', '--secret', 'login', '--remove'];
  const { code, stdout, stderr } = await hub().run(words, 'typed\n', { REGION: 'north' });
  expect([code, Object.keys(inCursor())]).toEqual([0, ['patchbay']]);
  expect(stderr).toContain(`--token '${ref('secret:TOKEN')}'`);
  expect(stdout).toMatch(/"My-Notes" is running, with 1 tool.*The backups still hold the tokens/s);
  expect(stdout + stderr + readFileSync(hub().home.settings, 'utf8')).not.toContain('hunter2');

  const { content } = await hub().json(['call', 'My_Notes_about']);
  expect(JSON.parse(content[0].text)).toMatchObject({
    argv: ['--token', 'hunter2-argument'],
    env: { API_KEY: 'hunter2-variable', REGION: 'north', LOGIN: 'typed' },
  });
  expect((await hub().json(['leave'])).restored).toMatchObject([{ client: 'cursor', names: ['My Notes'] }]);
  expect(inCursor()).toEqual({ 'My Notes': notes });
});

test('a dry run lists names as in the text, and saves nothing', async () => {
  const toml = '[mcp_servers."a.b"]\ncommand = "a"\n[mcp_servers.c]\ncommand = "c"';
  const { servers } = await hub().json(['import', '--file', '-', '--dry-run', '--only', 'a.b'], toml);
  expect(servers).toMatchObject([{ name: 'a.b', id: 'a-b' }]);
  expect((await hub().api.hub.state.query()).servers).toEqual([]);
});

test('a server that lacks a value says so if it is switched on', async () => {
  cursorHas({ needy: { command: 'needy', args: [ref('input:folder')] } });
  await hub().api.imports.run.mutate({ client: 'cursor' });
  const { failure } = await hub().api.servers.change.mutate({ id: 'needy', options: { enabled: true } });
  expect(failure).toMatchObject({ reason: expect.stringContaining('has no value for folder.'), remedy: 'edit' });
});
