import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { startDouble } from '../../servers/kit/http/testing/double.ts';
import { startSentry, TOKEN } from '../../servers/sentry/testing/sentry-double.ts';
import { CHROMIUM, type WindowPage } from '../support/browser.ts';
import type { TestHub } from '../support/hub.ts';
import { see, sharedWindow } from './fixtures/shared-window.ts';

let hub: TestHub;
let page: WindowPage;
const { button, field, dialog, sidebar } = sharedWindow('/catalogue', (...shared) => {
  [hub, page] = shared;
});
const sentry = await startSentry();
afterAll(() => sentry.close());

const link = (name: string) => page.getByRole('link', { name });
const frame = () => page.frameLocator('iframe');

/** Playwright's own script is refused in the frame too, which the console reports. */
function forgetRefusals(): void {
  const others = page.problems.splice(0).filter((problem) => !/sandboxed|Content Security Policy/.test(problem));
  page.problems.push(...others);
}

test.skipIf(!CHROMIUM)("a server from the catalogue writes a report, which opens from its call's result", async () => {
  await button('Sentry').click();
  await field('Organization').fill('acme');
  await field('Token').fill(TOKEN);
  await field('Sentry address').fill(sentry.url);
  await button('Continue').click();
  await button('Add and run').click();
  await page.waitForURL('**/start');

  const { structuredContent } = await hub.json(['call', 'sentry_get_sentry_session_stats', '--project', 'shop']);
  await sidebar('Activity').click();
  await page.getByText('sentry_get_sentry_session_stats').last().click();
  await link('Open report').click();
  await see(frame().getByRole('heading', { name: 'Release health: shop' })).toBeVisible();
  await see(frame().getByRole('img', { name: 'Crash-free sessions' })).toBeVisible();
  await see(frame().getByRole('cell', { name: '<script>' })).toBeVisible();

  const [download] = await Promise.all([page.waitForEvent('download'), button('Save as a file').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toBe(readFileSync(structuredContent.report.path, 'utf8'));
  forgetRefusals();
});

test.skipIf(!CHROMIUM)(
  "the command's link opens it, and whatever a report holds can neither run nor call out",
  async () => {
    await using listener = await startDouble(() => ({}));
    const { path, url } = await hub.json(['report', '--print']);
    const script = "parent.document.title = 'ran'; document.body.textContent = 'ran'";
    writeFileSync(
      path,
      `<title>A &amp; B</title><body><p>Inert ${TOKEN}</p><script>${script}</script><img src="${listener.url}">`,
    );
    await page.goto('about:blank');
    await page.goto(url);
    await see(frame().getByText('Inert [secret]')).toBeVisible();
    await page.frames()[1].waitForLoadState();
    expect(await page.locator('iframe').evaluate((element) => element.contentDocument)).toBeNull();
    expect([await page.title(), listener.requests]).toEqual([expect.not.stringContaining('ran'), []]);

    await link('All reports').click();
    await link('A & B').click();
    await button('Delete').click();
    await button('Delete', dialog()).click();
    await see(page.getByText('No reports yet')).toBeVisible();
    expect(existsSync(path)).toBe(false);
    await expect(hub.api.reports.get.query({ name: '../../../settings' })).rejects.toThrow('There is no report');
    forgetRefusals();
  },
);
