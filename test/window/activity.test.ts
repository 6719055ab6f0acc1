import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, closeBrowser, expectAccessible, openWindow, type WindowPage } from '../support/browser.ts';
import { handshakeClient, textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { addWorkshop, callTool, exported, fillLog, goTo, press, SECRET, see } from './fixtures/workshop.ts';

describe.skipIf(!CHROMIUM)('the Activity screen', () => {
  let hub: TestHub;
  let page: WindowPage;
  const rows = () => page.getByRole('table', { name: 'Calls' }).locator('tbody tr');
  const header = () => page.locator('main header');
  const details = () => page.getByRole('complementary', { name: 'Call details' });
  const scrollTo = (top: number) =>
    page.getByRole('table').evaluate(({ parentElement }, y) => parentElement.scrollTo(0, y), top);

  async function replayLast(): Promise<void> {
    const [last] = await hub.api.calls.list.query({ limit: 1 });
    await goTo(page, `/activity/${last.id}`);
    await details().getByRole('link', { name: 'Open in inspector' }).click();
  }

  beforeAll(async () => {
    hub = await TestHub.start();
    [page] = await Promise.all([openWindow(hub, '/activity'), addWorkshop(hub)]);
  });
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));
  afterAll(() => Promise.all([closeBrowser(), hub.dispose()]));

  test('shows a client’s calls as they happen, with progress, and cancels one', async () => {
    await see(page.getByRole('link', { name: 'Install into a client' })).toBeVisible();
    await using client = await handshakeClient(hub, 'cursor');
    await client.callTool({ name: 'shop_shred' });
    const cells = ['', 'Failed', 'shop_shredThe shredder is jammed.', 'cursor', /\d m?s$/, /^\d\d:\d\d:\d\d$/];
    await see(rows().getByRole('cell')).toHaveText(cells);

    const waiting = client.callTool({ name: 'shop_wait' });
    await see(rows().first().getByRole('progressbar')).toHaveAttribute('aria-valuenow', '40');
    await rows().first().getByRole('link').click();
    await see(details()).toContainText('Drying2 of 5');
    await see(page.getByRole('figure', { name: 'Errors' })).toContainText('Errors150% of calls');
    await expectAccessible(page);

    await press(page, '1 running');
    await see(rows()).toHaveCount(1);
    await rows().getByRole('button', { name: 'Cancel' }).click();
    expect(textOf(await waiting)).toContain('The user cancelled this call');
    await see(details()).toContainText('Cancelled');
    await see(page.getByRole('heading', { name: 'No call matches' })).toBeVisible();
    expect(textOf(await client.callTool({ name: 'shop_cancellations' }))).toBe('1');
  });

  test('a call has a URL of its own, and replays with edits', async () => {
    await callTool(hub, 'shop_repeat', { text: 'first', depth: 2 });
    await page.goto(`${hub.url}/app/activity/4`);
    await see(details().getByRole('group', { name: 'arguments' })).toContainText('text: "first"');
    await replayLast();
    await see(page.getByText(/Replay of a call by cli/)).toBeVisible();
    await page.getByRole('textbox', { name: 'text', exact: true }).fill('second');
    await press(page, 'Run');
    await see(page.getByRole('region', { name: 'Result' })).toContainText('Succeeded');
    expect(await hub.api.calls.get.query({ id: 5 })).toMatchObject({
      client: 'inspector',
      arguments: { text: 'second', depth: 2 },
    });
  });

  test('a replay says when the log masked or cut the arguments', async () => {
    await callTool(hub, 'shop_repeat', { text: `key ${SECRET}` });
    await replayLast();
    await see(page.getByText('A secret in its arguments was masked.')).toBeVisible();
    await press(page, 'Run');
    await see(page.getByText('The arguments still hold [secret].')).toBeVisible();
    expect(await hub.api.calls.list.query({ limit: 1 })).toMatchObject([{ client: 'cli' }]);

    await callTool(hub, 'shop_repeat', { text: 'x'.repeat(70_000) });
    await replayLast();
    await see(page.getByText('Its arguments were cut')).toBeVisible();
    await see(page.getByRole('textbox', { name: 'text', exact: true })).toHaveValue('');
  });

  test('says so when a call is not in the log', async () => {
    await goTo(page, '/activity/999');
    await see(details()).toContainText('The log has no call 999.');
  });

  describe('with 100,000 calls', () => {
    beforeAll(async () => {
      await goTo(page, '/activity');
      await hub.stop();
      fillLog(hub, 100_000);
      await hub.start();
      await see(header()).toContainText('100,000 calls');
      // Those are the requests that failed while the hub was away.
      page.problems.length = 0;
    });

    test('scrolls to the oldest, and holds new calls back until the reader returns', async () => {
      await see(page.getByRole('figure', { name: 'Calls' })).toContainText('100,000');
      await scrollTo(1e9);
      await see(page.locator('a[href$="/activity/1"]')).toBeInViewport();
      expect(await rows().count()).toBeLessThan(40);

      await scrollTo(36 * 50_000);
      const watched = page.locator('a[href$="/activity/49995"]');
      const before = await watched.boundingBox();
      for (const text of ['one', 'two']) await callTool(hub, 'shop_repeat', { text });
      await see(page.getByRole('button', { name: '2 new calls' })).toBeVisible();
      expect(await watched.boundingBox()).toEqual(before);
      await press(page, '2 new calls');
      await see(rows().first()).toContainText('shop_repeat');
      await goTo(page, '/activity/123');
      await see(rows().locator('[aria-current]')).toBeInViewport();
    });

    test('filters and searches, live too, and exports what matches', async () => {
      await page.getByLabel('Outcome').selectOption('Failed');
      await page.getByLabel('Client').selectOption('cursor');
      await see(header()).toContainText('1,000 matching calls');
      const lines = (await exported(page, 'JSON Lines')).trimEnd().split('\n');
      expect(lines.map((line) => JSON.parse(line).id)).toEqual(lines.map((_, index) => 100_000 - index * 100));
      expect(lines).toHaveLength(1000);

      await goTo(page, '/activity');
      await page.getByRole('searchbox').fill('TICKET-77.');
      await see(header()).toContainText('1 matching call');
      await see(rows().getByRole('link')).toHaveAttribute('href', /\/activity\/77\?/);
      for (const text of ['other', 'ticket-77. again']) await callTool(hub, 'shop_repeat', { text });
      await see(rows().getByRole('link')).toHaveText(['shop_repeat', 'files_search']);
      await page.getByLabel('Period').selectOption('Last hour');
      await see(rows().getByRole('link')).toHaveText(['shop_repeat']);
    });
  });
});
