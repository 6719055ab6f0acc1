import { describe, expect, test } from 'vitest';
import { CHROMIUM, expectAccessible, type WindowPage } from '../support/browser.ts';
import { handshakeClient } from '../support/clients.ts';
import type { TestHub } from '../support/hub.ts';
import { fromServers } from '../support/own-tools.ts';
import { see, sharedWindow } from './fixtures/shared-window.ts';

let hub: TestHub;
let page: WindowPage;
const { button, card, sidebar } = sharedWindow('/', (...shared) => {
  [hub, page] = shared;
});

const step = (name: string) => page.getByRole('listitem', { name });
const currentStep = () => page.locator('[aria-current=step] h2');

describe.skipIf(!CHROMIUM)('the first run', () => {
  test('is the first screen until it is skipped, and Settings brings it back', async () => {
    await see(page).toHaveURL(/\/app\/start$/);
    await see(currentStep()).toHaveText('Add a device or a server');
    await expectAccessible(page);

    await button('Skip').click();
    await see(page.getByText('No servers yet')).toBeVisible();
    await page.goto(hub.url);
    await see(page).toHaveURL(/\/app\/servers$/);
    await see(sidebar('Get started')).toBeHidden();

    await sidebar('Settings').click();
    await button('Show again').click();
    await see(sidebar('Get started')).toContainText('0 of 3');
  });

  test('leads from a simulated device through an install to a live call', async () => {
    await page
      .getByRole('button', { name: /^Try a simulated/ })
      .first()
      .click();
    await see(step('Add a device').getByRole('list').getByRole('link')).toContainText('Simulated');
    await see(currentStep()).toHaveText('Install into a client');

    await button('Install', card('Cursor')).click();
    await see(page.getByText('Waiting for a call from a client')).toBeVisible();

    await expect.poll(async () => fromServers(await hub.api.tools.list.query())).not.toEqual([]);
    // Patchbay's own calls prove nothing about the client.
    await hub.json(['call', 'dyson_list_devices']);
    await page.reload();
    await see(currentStep()).toHaveText('See the first call arrive');

    await using client = await handshakeClient(hub, 'cursor');
    await client.callTool({ name: 'dyson_get_air_quality', arguments: {} });
    const call = step('See the first call').getByRole('link');
    await see(call).toContainText(/Cursor.*dyson_get_air_quality/);
    await see(call.getByRole('img', { name: 'Succeeded' })).toBeVisible();
    await see(button('Finish')).toBeVisible();
    await expectAccessible(page);

    await call.click();
    await see(page).toHaveURL(/\/app\/activity\/2$/);
    await see(sidebar('Get started')).toBeHidden();
    await page.goto(hub.url);
    await see(page).toHaveURL(/\/app\/servers$/);
    expect((await hub.api.hub.state.query()).firstRunDismissed).toBe(false);
  });
});
