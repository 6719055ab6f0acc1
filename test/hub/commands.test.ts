import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { addUnruly, sharedHub, UNRULY } from '../support/unruly.ts';

const hub = sharedHub();
const NODE = process.execPath;
const output = async (...args) => (await hub().run(args)).stdout;

test('add saves a server that does not work, says why, and exits 0', async () => {
  const { code, stdout } = await hub().run(['add', 'typo', '--', 'npxx', '--json', 'thing']);
  expect([code, stdout]).toEqual([0, expect.stringContaining('the command "npxx" was not found')]);
  expect((await hub().json(['status'])).servers).toMatchObject([
    { id: 'typo', state: 'failed', source: { args: ['--json', 'thing'] } },
  ]);
});

test.each([
  [['add', 'x'], 'Give "-- COMMAND…"'],
  [['add', '9 lives', '--', 'true'], 'a server id starts with a letter'],
  [['add', 'x', '--url', 'ftp://127.0.0.1'], 'not an http or https URL'],
  [['add', 'x', '--url', 'http://127.0.0.1:1', '--env', 'A=b'], '--env does not apply to a URL'],
  [['add', 'x', '--secret', 'KEY=value', '--', 'true'], 'shell history'],
  [['add', 'x', '--bundled', 'nothing'], 'There is no bundled server "nothing"'],
  [['enable', 'ghost'], 'There is no server "ghost"'],
  [['call', 'ghost_tool'], 'There is no tool "ghost_tool"'],
  [['install', 'notepad'], 'Use one of: claude-desktop'],
  [['simulate', 'toaster'], 'There is no kind of device "toaster"'],
])('%j fails with its cause on stderr, and saves nothing', async (args, cause) => {
  expect(await hub().run(args)).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(cause) });
  expect((await hub().api.hub.state.query()).servers).toEqual([]);
});

test('a command runs in the folder where it was added, and edit changes only what it is given', async () => {
  await hub().json(['add', 'here', '--env', 'A=1=1', '--env', 'B=2', '--secret', 'C', '--', NODE, UNRULY], 'three\n');
  expect((await hub().run(['add', 'HERE', '--', 'true'])).stderr).toContain('already a server "here"');
  expect(await hub().json(['edit', 'here', '--unset', 'B', '--env', 'D=4', '--keep-running'])).toMatchObject({
    keepRunning: true,
    secrets: ['C'],
  });
  expect(await hub().json(['edit', 'here', '--timeout', '2m'])).toMatchObject({
    keepRunning: true,
    timeoutSeconds: 120,
  });
  const { cwd, env } = JSON.parse(await output('call', 'here_about'));
  expect([cwd, env.A, env.B, env.C, env.D]).toEqual([hub().folder, '1=1', undefined, 'three', '4']);
});

test("a command that only this terminal's PATH has is saved with its full path", async () => {
  const program = join(hub().folder, 'only-here');
  writeFileSync(program, `#!/bin/sh\nexec '${NODE}' '${UNRULY}'\n`, { mode: 0o755 });
  const { stdout } = await hub().run(['add', 'local', '--json', '--', 'only-here'], '', { PATH: hub().folder });
  expect(JSON.parse(stdout)).toMatchObject({ state: 'running', source: { command: program } });
});

test('call types its arguments by the schema, and a failing tool fails the command', async () => {
  const properties = {
    count: { type: 'integer' },
    zip: { type: 'string' },
    dry_run: { type: 'boolean' },
    json: { type: 'string' },
  };
  await addUnruly(hub(), 'typed', { tools: [{ name: 'take', inputSchema: { type: 'object', properties } }] });
  const given = async (...args) => JSON.parse(await output('call', 'typed_take', ...args)).given;
  expect(await given('--count', '-3', '--zip', '007', '--dry-run')).toEqual({ count: -3, zip: '007', dry_run: true });
  expect(await given('--arguments', '{"count": 1, "zip": "a"}', '--count', '2', '--', '--json', 'theirs')).toEqual({
    count: 2,
    zip: 'a',
    json: 'theirs',
  });
  expect((await hub().run(['call', 'typed_take', '--count', 'many'])).stderr).toContain(
    '--count takes integer, not "many"',
  );

  const result = { content: [{ type: 'text', text: 'It broke.\u001b[2J' }], isError: true };
  const failed = await hub().run(['call', 'typed_give', '--result', JSON.stringify(result), '--json']);
  expect([failed.code, JSON.parse(failed.stdout), failed.stderr]).toEqual([1, result, 'It broke.\uFFFD[2J\n']);
});

test('ending a call command cancels the call, and so does `cancel`', async () => {
  const server = await addUnruly(hub(), 'long');
  const [first, second] = [1, 2].map(() => hub().spawn(['call', 'long_hang']));
  await expect.poll(() => server.events('tools/call')).toHaveLength(2);
  first.kill('SIGINT');
  await expect.poll(() => server.events('cancelled')).toHaveLength(1);
  const exited = once(second, 'exit');
  const [{ id }] = await hub().json(['log', '--outcome', 'running']);
  await hub().json(['cancel', String(id)]);
  expect(await exited).toEqual([1, null]);
});

test('the log can be followed, searched, exported and replayed', async () => {
  await addUnruly(hub(), 'logged');
  await output('call', 'logged_echo', '--word', '100%');
  const lines = [];
  createInterface({ input: hub().spawn(['log', '--follow', '--json', '--server', 'logged']).stdout }).on(
    'line',
    (line) => lines.push(JSON.parse(line)),
  );
  await expect.poll(() => lines).toHaveLength(1);
  await hub().run(['call', 'logged_fail', '--code', '1', '--message', '=SUM(A1)']);
  await expect
    .poll(() => lines.map(({ client, tool, outcome }) => [client, tool, outcome]))
    .toEqual([
      ['cli', 'logged_echo', 'ok'],
      ['cli', 'logged_fail', 'error'],
    ]);
  expect(await hub().json(['log', '--search', '0%'])).toEqual([lines[0]]);
  expect(await output('export', '--format', 'csv', '--tool', 'logged_fail')).toContain(",'=SUM(A1),");
  expect(
    (await output('export', '--server', 'logged'))
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual(lines.toReversed());
  expect(await output('replay', String(lines[0].id))).toBe('{"word":"100%"}\n');
});

test('resources, prompts and saved requests work from the command line', async () => {
  await addUnruly(hub(), 'rich', { resources: [{ uri: 'note://one', name: 'one' }], prompts: [{ name: 'plan' }] });
  expect(await output('resources')).toContain('note://one');
  expect(await output('read', 'note://one')).toBe('rich read note://one\n');
  expect(await hub().json(['prompts'])).toEqual([{ name: 'rich_plan' }]);
  expect(await output('prompt', 'rich_plan', '--set', 'day=Monday')).toContain('"day":"Monday"');
  await output('call', 'rich_echo', '--n', '1', '--save', 'first');
  expect(await output('run', 'first')).toBe('{"n":1}\n');
  expect(await hub().json(['requests', '--delete', 'first'])).toEqual([]);
});

test('install and uninstall keep the rest of a config, and never write to one that does not parse', async () => {
  const file = join(hub().folder, '.cursor', 'mcp.json');
  const mine = '{\n  // mine\n  "mcpServers": {\n    "other": { "command": "other" }\n  }\n}\n';
  mkdirSync(join(hub().folder, '.cursor'));
  writeFileSync(file, mine);
  expect(await output('install', 'cursor')).toMatch(/now installed in Cursor.*Backup: /s);
  expect(await hub().json(['clients'])).toContainEqual(expect.objectContaining({ id: 'cursor', state: 'installed' }));
  await hub().json(['uninstall', 'cursor']);
  expect(readFileSync(file, 'utf8')).toBe(mine);

  writeFileSync(file, '{\n  "mcpServers": {\n    oops\n');
  expect(await hub().run(['install', 'cursor'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`${file}, line 3`),
  });
  expect(readFileSync(file, 'utf8')).toBe('{\n  "mcpServers": {\n    oops\n');
});
