import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, closeBrowser, openWindow, type WindowPage } from '../support/browser.ts';
import { TestHub } from '../support/hub.ts';
import { addWorkshop, callTool, exported, goTo, openTool, press, runTool, see } from './fixtures/workshop.ts';

const HTML = '<img src=x onerror="document.title=1"><b>bold</b>';

describe.skipIf(!CHROMIUM)('what a server says', () => {
  let hub: TestHub;
  let page: WindowPage;
  const result = () => page.getByRole('region', { name: 'Result' });

  beforeAll(async () => {
    hub = await TestHub.start();
    [page] = await Promise.all([openWindow(hub, '/tools'), addWorkshop(hub)]);
  });
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));
  afterAll(() => Promise.all([closeBrowser(), hub.dispose()]));

  test('stays text, links only to the web, and loads no image', async () => {
    const fetched: string[] = [];
    await using host = createServer((request, response) => response.end(String(fetched.push(request.url))));
    await once(host.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${host.address().port}`;

    await runTool(page, 'shop_hostile', { text: url });
    await see(result().getByRole('heading', { name: HTML })).toBeVisible();
    const links = await result()
      .getByRole('link')
      .evaluateAll((all) => all.map(({ href }) => href));
    expect(links).toEqual([`${url}/pixel.png`, `${url}/page`, `${url}/photo.png`]);

    await callTool(hub, 'shop_shred', { text: HTML });
    for (const path of ['/inspector/tools/shop_hostile', '/tools?tool=shop_hostile', '/activity/1', '/activity/2']) {
      await goTo(page, path);
      await see(page.locator('aside, [aria-label=Workbench]')).toContainText(HTML);
      await see(page.locator('main').locator('img, b')).toHaveCount(0);
    }
    expect(fetched).toEqual([]);
  });

  test('cannot have a page opened that is not on the web', async () => {
    const params = { mode: 'url', message: HTML, url: 'file:///notes.txt', elicitationId: '1' };
    const asking = callTool(hub, 'shop_ask', { method: 'elicitation/create', params });
    await see(page.getByRole('dialog')).toContainText(`${HTML}file:///notes.txtThis is not an http or https address`);
    await see(page.getByRole('dialog').getByRole('link')).toHaveCount(0);
    await press(page, 'Decline');
    await asking;
  });

  test('stays text in a spreadsheet', async () => {
    for (const start of '=+-@') await callTool(hub, 'shop_shred', { text: `${start}SUM(1)` });
    await goTo(page, '/activity?search=SUM(1)');
    await see(page.locator('main header')).toContainText('4 matching calls');
    const [heading, ...rows] = (await exported(page, 'CSV')).trimEnd().split('\r\n');
    const column = heading.split(',').indexOf('error');
    expect(rows.map((row) => row.split(',')[column])).toEqual(["'@SUM(1)", "'-SUM(1)", "'+SUM(1)", "'=SUM(1)"]);
  });

  test('is drawn a part at a time when it is 20 MB', async () => {
    await runTool(page, 'shop_huge');
    await see(result().getByRole('button', { name: /Show more \(10,795,000 characters/ })).toBeVisible();
    await see(result()).toContainText('name: "row 0"');
    await result().getByRole('radio', { name: 'Raw' }).click();
    await see(result().getByRole('button', { name: 'rows, 300,000 items' })).toBeVisible();
    expect((await result().innerHTML()).length).toBeLessThan(500_000);
  });

  test('unfolds only on request when its schema has no end', async () => {
    await openTool(page, 'shop_tree');
    const labels = page.getByRole('textbox', { name: 'label' });
    await labels.first().fill('top');
    const before = await labels.count();
    expect(before).toBeLessThan(20);
    await page.getByRole('form').getByRole('button', { name: /left/ }).last().click();
    await expect.poll(() => labels.count()).toBeGreaterThan(before);
    expect(await labels.count()).toBeLessThan(40);
    await press(page, 'Run');
    await press(page, 'Run anyway');
    await see(result()).toContainText('label: "top"');
  });

  test('leaves the rest of the window working when one pane breaks', async () => {
    await page.route('**/assets/charts-*.js', (route) =>
      route.fulfill({ contentType: 'text/javascript', body: 'export function Charts() { throw new Error("Torn."); }' }),
    );
    await page.goto(`${hub.url}/app/activity`);
    await see(page.getByRole('alert')).toContainText('The charts could not be shown');
    await page.getByRole('link', { name: 'shop_tree' }).click();
    await see(page.getByRole('complementary', { name: 'Call details' })).toContainText('label: "top"');
    expect(page.problems.splice(0).filter((problem) => !problem.includes('Torn.'))).toEqual([]);
  });
});
