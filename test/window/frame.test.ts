import { describe, expect, test } from 'vitest';
import { CHROMIUM, expectAccessible, openPage, type WindowPage } from '../support/browser.ts';
import type { TestHub } from '../support/hub.ts';
import { see, sharedWindow } from './fixtures/shared-window.ts';
import { addEverything, callTool } from './fixtures/workshop.ts';

let hub: TestHub;
let page: WindowPage;
const { button, card, dialog, field, sidebar } = sharedWindow('/servers', (...shared) => {
  [hub, page] = shared;
});

const heading = () => page.getByRole('heading', { level: 1 });

async function runCommand(words: string, first: string | RegExp) {
  await see(dialog()).toBeHidden();
  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('combobox', { name: 'Search' }).fill(words);
  await see(page.getByRole('option', { selected: true })).toContainText(first);
  await page.keyboard.press('Enter');
}

describe.skipIf(!CHROMIUM)('the frame', () => {
  test('gives each screen a key, a URL and a title', async () => {
    await page.keyboard.press('Tab');
    await see(button('Skip to the screen')).toBeFocused();
    await page.keyboard.press('Enter');
    await see(page.getByRole('main')).toBeFocused();

    const screens = {
      1: 'Servers',
      2: 'Devices',
      3: 'Tools',
      4: 'Automation',
      5: 'Rules',
      6: 'Activity',
      7: 'Inspector',
      8: 'Clients',
      ',': 'Settings',
    };
    for (const [key, title] of Object.entries(screens)) {
      await page.keyboard.press(`ControlOrMeta+${key}`);
      await see(heading()).toHaveText(title);
      await see(page).toHaveTitle(`${title} · Patchbay`);
      await see(sidebar(title)).toHaveAttribute('aria-current', 'page');
      expect(page.url()).toContain(`/app/${title.toLowerCase()}`);
    }
    await page.goBack();
    await see(heading()).toHaveText('Clients');

    await page.goto(`${hub.url}/app/nowhere`);
    await page.getByRole('link', { name: 'Go to Servers' }).click();
    await see(heading()).toHaveText('Servers');
  });

  test('has a palette of screens, actions, servers and tools', async () => {
    await addEverything(hub);
    await page.getByRole('button', { name: 'Search' }).click();
    await expectAccessible(page);
    await page.keyboard.type('zzzz');
    await see(dialog()).toContainText('Nothing matches');
    await page.keyboard.press('Escape');
    await see(page.getByRole('button', { name: 'Search' })).toBeFocused();

    await runCommand('sum', 'everything_get_sum');
    await see(page).toHaveURL(/\/app\/inspector\/tools\/everything_get_sum$/);
    await runCommand('everything', /^everything\d+ tools$/);
    await see(dialog()).toContainText('Stderr');
    await page.keyboard.press('Escape');

    await runCommand('pause', 'Pause Patchbay');
    await see(page.getByText('Patchbay is paused.')).toBeVisible();
    await button('Resume').click();
    await expect.poll(async () => (await hub.api.hub.state.query()).paused).toBe(false);
  });

  test("shows a server's question on any screen, with a badge until it is answered", async () => {
    const badge = page.locator('nav a', { hasText: 'Inspector' });
    const call = callTool(hub, 'everything_trigger_elicitation_request');
    await see(badge).toHaveText('Inspector1 needs attention');
    await button('Decline').click();
    await call;
    await see(badge).toHaveText('Inspector');
  });

  test('keeps the rest of the window when one screen breaks', async () => {
    await page.route('**/assets/tools-screen-*.js', (route) =>
      route.fulfill({ contentType: 'text/javascript', body: 'throw new Error("Broken on purpose")' }),
    );
    await page.goto(`${hub.url}/app/tools`);
    await see(page.getByRole('alert')).toContainText('Tools could not be shown');
    await sidebar('Servers').click();
    await see(card('everything')).toBeVisible();
    expect(page.problems.splice(0).join()).toContain('Broken on purpose');
    await page.unrouteAll();
  });

  test('shows a lost hub, and recovers with what was typed', async () => {
    await button('Add server').click();
    await field('Command line, URL or JSON').fill('half-typed');
    await hub.stop();
    await see(page.getByText('Patchbay is not running.')).toBeVisible();
    await button('Continue').click();
    await see(dialog()).toContainText('Patchbay did not answer.');
    await expectAccessible(page);

    await hub.start();
    await see(page.getByText('Patchbay is not running.')).toBeHidden();
    await see(field('Command line, URL or JSON')).toHaveValue('half-typed');
    await button('Cancel').click();
    await hub.json(['disable', 'everything']);
    await see(card('everything').getByRole('switch')).not.toBeChecked();
    expect(page.problems.splice(0).filter((problem) => !problem.includes('Failed to load resource'))).toEqual([]);
  });

  test('tells a page with a used link how to get a new one, and takes that', async () => {
    const used = await hub.api.hub.link.mutate();
    await fetch(`${hub.url}/sign-in`, { method: 'POST', body: used.split('code=')[1] });
    await using stranger = await openPage();
    await stranger.goto(used);
    await see(stranger.getByRole('main')).toContainText(/not signed in.*patchbay open/);
    await expectAccessible(stranger);

    await stranger.goto(await hub.api.hub.link.mutate());
    await see(stranger.getByRole('navigation')).toBeVisible();
    expect(stranger.url()).not.toContain('code=');
  });

  test('lets a hidden tab give up its connection to a newer one, and catch up when it shows again', async () => {
    const setHidden = (value: boolean) =>
      page.evaluate((value) => {
        Object.defineProperty(document, 'hidden', { value, configurable: true });
        document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
      }, value);
    await setHidden(true);
    const released = page.waitForEvent('requestfailed', (request) => request.url().includes('hub.events'));
    await using newer = await page.context().newPage();
    await newer.goto(hub.url);
    await released;

    await hub.api.hub.set.mutate({ paused: true });
    await setHidden(false);
    await see(button('Resume')).toBeVisible();
  });
});
