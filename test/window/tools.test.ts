import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, closeBrowser, expectAccessible, openWindow, type WindowPage } from '../support/browser.ts';
import { TestHub } from '../support/hub.ts';
import { addEverything, addPlainTools, addWorkshop, callTool, goTo, see } from './fixtures/workshop.ts';

describe.skipIf(!CHROMIUM)('the Tools screen', () => {
  let hub: TestHub;
  let page: WindowPage;
  const names = () => page.getByRole('table').getByRole('link');
  const row = (name: string) => page.getByRole('row').filter({ has: page.getByRole('link', { name, exact: true }) });
  const offered = async () => (await hub.api.tools.offered.query()).tools.map(({ name }) => name);

  beforeAll(async () => {
    hub = await TestHub.start();
    page = await openWindow(hub, '/tools');
  });
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));
  afterAll(() => Promise.all([closeBrowser(), hub.dispose()]));

  test('says what to do while empty, and fills as servers are added', async () => {
    await see(page.getByRole('link', { name: 'Add a server' })).toBeVisible();
    await Promise.all([addWorkshop(hub), addEverything(hub)]);
    const tools = await hub.api.tools.list.query();
    const tokens = tools.reduce((sum, tool) => sum + (tool.offered ? tool.estimatedTokens : 0), 0);
    const thousands = Math.round(tokens / 100) / 10;
    await see(page.locator('main header')).toContainText(
      `${tools.length - 1} of ${tools.length} tools offered, taking about ${thousands}K tokens`,
    );
  });

  test('searches descriptions, filters, and keeps both in the URL', async () => {
    await page.getByRole('searchbox').fill('NUMBERS sum');
    await see(names()).toHaveText(['everything_get_sum']);
    await page.getByLabel('Risk', { exact: true }).selectOption('Destructive');
    await page.getByRole('link', { name: 'Clear filters' }).click();
    await page.getByLabel('Risk', { exact: true }).selectOption('Read-only');
    await page.getByLabel('Server', { exact: true }).selectOption('shop');
    await see(names()).toHaveText(['shop_repeat']);
    expect(new URL(page.url()).search).toBe('?risk=read-only&server=shop');
  });

  test('counts uses as they happen, and sorts by them', async () => {
    await goTo(page, '/tools?server=shop');
    for (const name of ['shop_shred', 'shop_shred', 'shop_report']) await callTool(hub, name);
    await page.getByRole('button', { name: 'Uses' }).click();
    const cells = ['', /^shop_shred/, 'shop', 'Destructive', '2', 'just now', /^\d+$/, 'Allow', ''];
    await see(page.getByRole('row').nth(1).getByRole('cell')).toHaveText(cells);
    await see(names().nth(1)).toHaveText('shop_report');
  });

  test('a switch takes one tool from clients, and follows a change made elsewhere', async () => {
    await row('shop_shred').getByRole('switch').click();
    await expect.poll(offered).not.toContain('shop_shred');
    await see(page.locator('main header')).toContainText(`${(await offered()).length} of`);
    await hub.api.tools.switch.mutate({ names: ['shop_shred'], enabled: true });
    await see(row('shop_shred').getByRole('switch')).toBeChecked();
  });

  test('switches in bulk only what the filters show, and can undo it', async () => {
    const before = await offered();
    await page.getByLabel('Select all').click();
    await page.getByRole('searchbox').fill('shop_re');
    await see(page.getByRole('group', { name: 'Selected tools' })).toHaveText(/^2 selected/);
    await page.getByRole('button', { name: 'Switch off' }).click();
    await expect.poll(offered).toEqual(before.filter((name) => !['shop_repeat', 'shop_report'].includes(name)));
    await page.getByRole('button', { name: 'Undo' }).click();
    await expect.poll(offered).toEqual(before);
  });

  test('says why a tool is withheld and what was repaired, and leads to the inspector', async () => {
    const details = page.getByRole('complementary', { name: 'Tool details' });
    await page.getByRole('link', { name: '1 withheld' }).click();
    await see(row('shop_broken').getByRole('switch')).toBeDisabled();
    await names().click();
    await see(details).toContainText('Its root has the type "string"');
    await page.getByLabel('State').selectOption('Any state');
    await page.getByLabel('Server', { exact: true }).selectOption('shop');
    await page.getByLabel('Select shop_order').click();
    await expectAccessible(page);

    await page.getByRole('link', { name: 'shop_broken' }).press('ArrowUp');
    await see(details).toContainText('The argument "first name" is offered as "first_name".');
    await details.getByRole('link', { name: 'Open in inspector' }).click();
    await see(page.getByRole('textbox', { name: 'first_name' })).toBeVisible();
  });

  test('draws only the rows in view of 10,000 tools, and switches them all', async () => {
    await addPlainTools(hub, 10_000);
    await goTo(page, '/tools?server=bulk');
    await see(page.getByRole('table')).toHaveAttribute('aria-rowcount', '10001');
    await page.getByRole('table').evaluate(({ parentElement }) => parentElement.scrollTo(0, 1e9));
    await see(row('bulk_extra_9999')).toBeInViewport();
    expect(await page.getByRole('row').count()).toBeLessThan(40);
    await page.getByLabel('Select all').click();
    await page.getByRole('button', { name: 'Switch off' }).click();
    await expect.poll(async () => (await offered()).filter((name) => name.startsWith('bulk_')).length).toBe(0);
  });
});
