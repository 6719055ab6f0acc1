import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { SHOP_DOCUMENT, SHOP_TOKEN, startShop } from '../../servers/openapi/testing/shop.ts';
import { CHROMIUM, closeBrowser, openWindow } from '../support/browser.ts';
import { ROOT, TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';

const [hub, shop] = await Promise.all([TestHub.start({ settings: { firstRunDismissed: true } }), startShop()]);
const client = await connectRaw(hub);
afterAll(async () => {
  await Promise.all([closeBrowser(), client[Symbol.asyncDispose]()]);
  await hub.dispose();
  await shop[Symbol.asyncDispose]();
});

const saved = (id) => hub.api.servers.get.query({ id });
const started = (id) => expect.poll(async () => (await saved(id)).tools);

test("the manual's model runs in the built simulation server, whatever it prints", async () => {
  const [, module] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/servers/simulation.md'), 'utf8'));
  writeFileSync(join(hub.folder, 'kiosk.mjs'), `console.log('{"id":1001}');\n${module}`);
  await hub.json(['add', 'sim', '--bundled', 'simulation', '--set', 'models=kiosk.mjs']);
  await started('sim').toBe(5);
  const wait = async (tills) =>
    (await client.json('sim_run_kiosk_simulation', { parameters: { tills } })).mean_wait_minutes;
  expect(await wait(1)).toBeGreaterThan(100);
  expect(await wait(10)).toBe(0);
});

test('an API is added with a list and a secret, and a description that changes waits to be accepted', async () => {
  const document = join(hub.folder, 'shop.yaml');
  copyFileSync(SHOP_DOCUMENT, document);
  const settings = [
    'document=shop.yaml',
    `base_url=${shop.url}/v1`,
    'operations=listItems,getItem',
    'operations=tag:photos',
  ];
  await hub.json(
    ['add', 'shop', '--bundled', 'openapi', ...settings.flatMap((each) => ['--set', each]), '--secret', 'token'],
    SHOP_TOKEN,
  );
  await started('shop').toBe(4);
  expect(await client.json('shop_listItems')).toMatchObject({ status: 200, body: [] });
  expect(readFileSync(hub.home.settings, 'utf8')).not.toContain(SHOP_TOKEN);

  writeFileSync(document, readFileSync(document, 'utf8').replace('List the', 'Do not list the'));
  await hub.api.servers.restart.mutate({ id: 'shop' });
  await expect.poll(() => saved('shop')).toMatchObject({ toolsToReview: 1 });
});

test('a bundled server that cannot start gives its cause once', async () => {
  writeFileSync(join(hub.folder, 'none.json'), '{}');
  await hub.json(['add', 'none', '--bundled', 'openapi', '--set', 'document=none.json']);
  const cause = expect.stringContaining('has no "openapi" or "swagger" field');
  await expect.poll(async () => (await saved('none')).failure?.stderr).toEqual([cause]);
  await hub.api.servers.remove.mutate({ id: 'none' });
});

test.runIf(CHROMIUM)(
  'the window adds a server with a list, and edits one without asking for its secret again',
  async () => {
    const page = await openWindow(hub, '/catalogue');
    const press = (name) => page.getByRole('button', { name, exact: true }).click();
    await press('Linux');
    await press('Add item to Readable files and folders');
    await page.getByLabel('Item 1', { exact: true }).fill(hub.folder);
    await page.getByText('More settings').click();
    expect(await page.getByRole('button', { name: 'Several lines', includeHidden: true }).count()).toBe(0);
    await page.getByLabel('Time limit').fill('45');
    await press('Continue');
    await press('Add and run');
    await page.getByRole('group', { name: 'linux' }).getByText('19 tools').waitFor();
    expect((await saved('linux')).source.settings).toMatchObject({ allowed_paths: [hub.folder], timeout_seconds: 45 });

    await page
      .getByRole('group', { name: 'shop' })
      .getByRole('button', { name: /more|actions/i })
      .click();
    await page.getByRole('menuitem', { name: /Edit/ }).click();
    await press('Remove item 3 of Operations');
    await press('Save and restart');
    await started('shop').toBe(2);
    expect(await client.json('shop_listItems')).toMatchObject({ status: 200 });
    expect(page.problems).toEqual([]);
  },
);

test.each(['linux', 'openapi', 'simulation'])("the hub loads no package but zod with %s's manifest", (kind) => {
  const imported = new Set([join(ROOT, 'servers', kind, 'manifest.ts')]);
  for (const file of imported) {
    if (!file.endsWith('.ts')) continue;
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/^import (?!type )[^;]*'(.+)';/gm))
      imported.add(name.startsWith('.') ? join(dirname(file), name) : name);
  }
  expect([...imported].filter((name) => !/^node:|\.ts$/.test(name))).toEqual(['zod']);
});
