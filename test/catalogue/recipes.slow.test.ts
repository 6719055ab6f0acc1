import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { listen } from '../../app/listen.ts';
import { RECIPES } from '../../resources/catalogue/all.ts';
import { CHROMIUM } from '../support/browser.ts';
import { ROOT, TestHub } from '../support/hub.ts';

/** Filled while there is a network, and then used without one. */
const NPM_CACHE = join(ROOT, 'node_modules/.cache/recipes');
const RUN = ['filesystem', 'sqlite', 'browser'];
const FETCH_MS = 600_000;

const npm = async (...args: string[]) => (await promisify(execFile)('npm', args, { cwd: dirname(ROOT) })).stdout.trim();
const pinOf = (recipe) => `${recipe.package}@${recipe.version}`;
let hub: TestHub;

beforeAll(async () => {
  for (const recipe of RECIPES.filter(({ name }) => RUN.includes(name)))
    await npm('exec', '--cache', NPM_CACHE, '--prefer-offline', '--yes', '--package', pinOf(recipe), '--call', 'exit');
  hub = await TestHub.start({ env: { PATH: process.env.PATH ?? '' } });
  const config = [`cache=${NPM_CACHE}`, `registry=${await npm('config', 'get', 'registry')}`, 'offline=true'];
  writeFileSync(join(hub.folder, '.npmrc'), config.join('\n'));
}, FETCH_MS);

afterAll(() => hub?.dispose());

async function get(name: string, settings: Record<string, string>) {
  const server = await hub.json([
    'get',
    name,
    '--yes',
    ...Object.entries(settings).flatMap((pair) => ['--set', pair.join('=')]),
  ]);
  expect(server).toMatchObject({ id: name, failure: null, state: 'running' });
  return server;
}

async function call(tool: string, input: object): Promise<string> {
  const { content } = await hub.json(['call', tool, '--arguments', JSON.stringify(input)]);
  return content.map(({ text }) => text).join('\n');
}

test('every pinned npm version exists', { timeout: FETCH_MS }, async () => {
  for (const recipe of RECIPES.filter(({ needs }) => needs?.program === 'npx'))
    expect(await npm('view', '--cache', NPM_CACHE, '--fetch-retries=0', pinOf(recipe), 'version')).toBe(recipe.version);
});

test('the filesystem recipe reads and writes in its folder, and nowhere else', async () => {
  const folder = join(hub.folder, 'my notes');
  mkdirSync(folder);
  writeFileSync(join(folder, 'list.txt'), 'oats and plums');
  await get('filesystem', { folders: folder });
  expect(await call('filesystem_read_text_file', { path: join(folder, 'list.txt') })).toBe('oats and plums');
  await call('filesystem_write_file', { path: join(folder, 'new.txt'), content: 'written' });
  expect(readFileSync(join(folder, 'new.txt'), 'utf8')).toBe('written');
  const outside = await hub.run(['call', 'filesystem_read_text_file', '--path', join(hub.folder, '.npmrc')]);
  expect(outside.stdout + outside.stderr).toContain('Access denied');
});

test('the SQLite recipe queries and changes its database, whatever its name', async () => {
  const file = join(hub.folder, 'café #1 at 100%.db');
  using database = new DatabaseSync(file);
  database.exec("CREATE TABLE stock (item TEXT, count INT); INSERT INTO stock VALUES ('plums', 1200), ('oats', 34)");
  await get('sqlite', { file });
  expect(await call('sqlite_execute_sql', { sql: 'SELECT sum(count) AS total FROM stock' })).toMatch(
    /"total": ?"?1234/,
  );
  await call('sqlite_execute_sql', { sql: "DELETE FROM stock WHERE item = 'oats'" });
  expect(database.prepare('SELECT item FROM stock').all()).toEqual([{ item: 'plums' }]);
});

test.skipIf(!CHROMIUM)('the browser recipe opens a page and clicks on it in a later call', async () => {
  const visits: string[] = [];
  const site = createServer((request, response) => {
    visits.push(request.url ?? '');
    response.setHeader('content-type', 'text/html').end('<h1>Plum shop</h1><a href="/ordered">Order</a>');
  });
  await listen(site, { host: '127.0.0.1', port: 0 });
  onTestFinished(() => site.close().closeAllConnections());
  const sandbox = String(process.getuid?.() !== 0);
  expect(await get('browser', { program: CHROMIUM, headless: 'true', sandbox })).toMatchObject({ keepRunning: true });
  await call('browser_browser_navigate', { url: `http://127.0.0.1:${site.address().port}/` });
  const snapshot = await call('browser_browser_snapshot', {});
  expect(snapshot).toContain('Plum shop');
  await call('browser_browser_click', { element: 'Order', target: /link "Order" \[ref=(\w+)\]/.exec(snapshot)?.[1] });
  expect(visits).toContain('/ordered');
});
