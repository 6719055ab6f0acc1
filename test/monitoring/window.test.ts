import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CHROMIUM, expectAccessible, type WindowPage } from '../support/browser.ts';
import type { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly } from '../support/unruly.ts';
import { see, sharedWindow } from '../window/fixtures/shared-window.ts';
import { startCollector } from './collector.ts';

let hub: TestHub;
let page: WindowPage;
const { button, field, dialog, sidebar } = sharedWindow('/settings', (...shared) => {
  [hub, page] = shared;
});

test.skipIf(!CHROMIUM)('monitoring is set up in the window, whose changes show on the Activity screen', async () => {
  using collector = await startCollector();
  await addUnruly(hub, 'diary');

  await button('Set up traces').click();
  await field('Collector').fill(collector.url);
  await field('Name of header 1').fill('X-Key');
  await field('Value of header 1').fill('collector-key');
  await button('Save').click();
  await button('Test traces').click();
  await expect.poll(() => collector.requests[0]?.headers['x-key']).toBe('collector-key');

  await button('Choose servers').click();
  await field('diary').click();
  await button('Done').click();
  await see(page.getByText('for every server but diary')).toBeVisible();

  await button('Check now').click();
  await see(dialog().getByRole('listitem').filter({ hasText: 'Server "diary"' })).toContainText('It answers');
  await expectAccessible(page);
  const [download] = await Promise.all([page.waitForEvent('download'), button('Save report').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('Server "diary": It answers');
  await button('Done').click();

  await using client = await connectRaw(hub);
  await client.call('diary_echo', { text: 'private' });
  await sidebar('Activity').click();
  await page.getByRole('link', { name: 'diary_echo' }).click();
  await see(page.getByText('Payload logging was off for this server')).toBeVisible();
  await page.getByRole('link', { name: 'Open in inspector' }).click();
  await see(page.getByText('not kept, since payload logging was off')).toBeVisible();
  await sidebar('Activity').click();
  await page.getByRole('link', { name: 'Changes', exact: true }).click();
  await see(page.getByRole('row').nth(1)).toContainText('Switched off payload logging for server "diary"Window');
  await hub.api.hub.set.mutate({ paused: true });
  await see(page.getByRole('row').nth(1)).toContainText('Paused PatchbayCommand line');
  await expectAccessible(page);
});
