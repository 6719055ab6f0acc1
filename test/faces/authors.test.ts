import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DOMParser } from '@xmldom/xmldom';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CHROMIUM, closeBrowser, expectAccessible, openWindow } from '../support/browser.ts';
import { TestHub } from '../support/hub.ts';
import { addUnruly, UNRULY } from '../support/unruly.ts';

const SECRET = 'hunter2-hunter2-hunter2';
const PLANTED = [
  { name: 'tag', description: 'Tags.', inputSchema: { type: 'object', properties: { tags: { type: 'array' } } } },
  { name: 'tag', inputSchema: { type: 'object' } },
  { name: 'count', inputSchema: {}, outputSchema: { type: 'object', required: ['total'] } },
];

let hub: TestHub;
let server: Awaited<ReturnType<typeof addUnruly>>;

beforeAll(async () => {
  hub = await TestHub.start();
  server = await addUnruly(hub, 'lab', { tools: PLANTED, pageSize: 5 }, { secrets: { TOKEN: SECRET } });
});
afterAll(() => Promise.all([closeBrowser(), hub.dispose()]));

test('check finds the faults that the hub repairs or hides, and calls no tool', async () => {
  const { stdout, code } = await hub.run(['check', 'lab']);
  expect(stdout).toContain('REJECTED by VS Code: An array has no "items".\n    tag: /properties/tags');
  expect(stdout).toMatch(/REJECTED: Two tools have the same name.*\n {4}tag/);
  expect(stdout).toMatch(/REJECTED: A schema lacks "type".*\n {4}count: inputSchema/);
  expect(stdout).toMatch(/MISSING: A tool has no description/);
  expect(stdout).toMatch(/17 tools, about \d+ tokens/);
  expect(code).toBe(1);
  expect(server.events('tools/call')).toEqual([]);
});

test("check finds no fault in the hub's own tools", async () => {
  const { findings, tools } = await hub.api.checks.server.query({ id: 'automation' });
  expect([findings, tools.length > 0]).toEqual([[], true]);
});

test('saved requests with expectations run as a suite, also from a file', async () => {
  await hub.api.inspector.save.mutate({ name: 'by hand', tool: 'lab_die', arguments: {} });
  await hub.api.inspector.save.mutate({ name: 'echo', tool: 'lab_echo', arguments: { speed: 4 } });
  expect((await hub.run(['expect', 'echo', '--that', 'speed < 5'])).stdout).toContain('expects success; speed < 5');
  await hub.json(['export-tests', 'tests.yaml']);
  expect(await hub.json(['test', 'tests.yaml'])).toMatchObject({
    passed: true,
    tests: [{ name: 'echo', status: 'passed' }],
  });

  await hub.api.inspector.save.mutate({ name: 'echo', tool: 'lab_echo', arguments: { speed: 7 } });
  expect(await hub.run(['test'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('but speed is 7.\n\n0 of 1 passed'),
  });
});

test('JUnit tells failures from calls that could not be made, and holds no secret or markup', async () => {
  await hub.api.rules.save.mutate({ kind: 'permit', id: '', tools: 'lab_big', action: 'block' });
  const name = '<a> & "b"';
  const requests = [
    { name, tool: 'lab_fail', arguments: { code: -32602, message: 'No' }, expect: { error: true, contains: 'No' } },
    { name: 'fails', tool: 'lab_fail', arguments: { code: 1, message: `</failure>\u001B ${SECRET}` } },
    { name: 'promise', tool: 'lab_count', arguments: { answerWith: { content: [], structuredContent: {} } } },
    { name: 'blocked', tool: 'lab_big', expect: { error: true } },
    { name: 'gone', tool: 'lab_gone', expect: { error: true } },
  ];
  writeFileSync(join(hub.folder, 'suite.json'), JSON.stringify({ requests }));
  const { code, stdout } = await hub.run(['test', 'suite.json', '--junit', 'out/junit.xml']);
  expect([code, stdout]).toEqual([1, expect.stringContaining('Cursor may show its model nothing')]);

  const xml = new DOMParser().parseFromString(readFileSync(join(hub.folder, 'out/junit.xml'), 'utf8'), 'text/xml');
  const all = (tag: string, attribute: string) =>
    Array.from(xml.getElementsByTagName(tag), (each) => each.getAttribute(attribute));
  expect(['tests', 'failures', 'errors'].flatMap((each) => all('testsuite', each))).toEqual(['5', '2', '2']);
  expect(all('testcase', 'name')[0]).toBe(name);
  expect(all('failure', 'message')).toEqual([
    'It failed: </failure>\uFFFD [secret]',
    expect.stringContaining("property 'total'"),
  ]);
  expect(all('error', 'message')).toEqual([
    expect.stringContaining('blocked'),
    expect.stringContaining('Unknown tool'),
  ]);
});

test('a watched server restarts when its file changes, and its changed tool is offered at once', async () => {
  const folder = join(hub.folder, 'project');
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  const write = (argument: string) => {
    const flags = { onlyTools: true, tools: [{ name: 'go', inputSchema: { type: 'object', required: [argument] } }] };
    const lines = [
      `process.argv[2] = ${JSON.stringify(JSON.stringify(flags))};`,
      `await import(${JSON.stringify(UNRULY)});`,
    ];
    writeFileSync(join(folder, 'main.mjs'), lines.join('\n'));
  };
  const said = async () => (await Array.fromAsync(await hub.api.servers.stderr.query({ id: 'mine' }))).flat();
  write('before');
  await hub.json(['add', 'mine', '--cwd', folder, '--watch', '--', process.execPath, 'main.mjs']);
  await expect.poll(said).toEqual([`[Patchbay] Watching ${folder}.`]);

  for (const unwatched of ['node_modules/a.js', 'debug.log', '.main.mjs.swp'])
    writeFileSync(join(folder, unwatched), '');
  write('after');
  const offered = async () => (await hub.api.tools.offered.query({ server: 'mine' })).tools;
  await expect.poll(offered, { interval: 100 }).toMatchObject([{ inputSchema: { required: ['after'] } }]);
  expect((await said())[1]).toBe(`[Patchbay] Restarting, because ${join(folder, 'main.mjs')} changed.`);

  const watch = (path: string) => hub.api.servers.change.mutate({ id: 'mine', options: { watch: [path] } });
  await expect(watch('scr/*.ts')).rejects.toThrow(`${join(folder, 'scr')} does not exist`);
  await expect(watch('~')).rejects.toThrow('holds too much to watch');
});

test.skipIf(!CHROMIUM)('the window checks a server, runs tests and watches files', async () => {
  await hub.api.inspector.save.mutate({ name: 'window', tool: 'lab_echo', arguments: { room: 'Hall' } });
  await using page = await openWindow(hub, '/inspector/saved?name=window');
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  await press('Make it a test');
  await page.getByLabel('Fields that its data has').fill('{"room": "Den"}');
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  await page.getByRole('tab', { name: 'Tests' }).click();
  await page.getByRole('link', { name: 'window' }).waitFor();
  await press('Run tests');
  await page.getByText('room should be "Den", but is "Hall".').waitFor();

  const buffer = Buffer.from('requests: [{ name: one, tool: lab_echo }]');
  await page
    .getByRole('group', { name: 'Tests' })
    .locator('[type=file]')
    .setInputFiles({ name: 'a.yaml', mimeType: 'text/yaml', buffer });
  await page.getByRole('heading', { name: 'a.yaml' }).waitFor();
  await press('Run tests');
  await page.getByText('1 of 1 passed').waitFor();

  await page.getByRole('link', { name: 'Servers' }).click();
  await press('More for lab');
  await page.getByRole('menuitem', { name: 'Edit' }).click();
  await page.getByText('More settings').click();
  await page.getByLabel('Restart when files change').click();
  await page.getByLabel('Files to watch').fill('bin/*.js\n');
  mkdirSync(join(hub.folder, 'bin'));
  await press('Save');
  await expect.poll(() => hub.api.servers.get.query({ id: 'lab' })).toMatchObject({ watch: ['bin/*.js'] });

  await press('More for lab');
  await page.getByRole('menuitem', { name: 'Check its tools' }).click();
  await page.getByRole('heading', { name: 'An array has no "items".' }).waitFor();
  await expectAccessible(page);
  expect(page.problems).toEqual([]);
});
