import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { decodeAirQuality } from '../../servers/dyson/protocol/air-quality.ts';
import { ReadingLog } from '../../servers/dyson/stored/reading-log.ts';
import { CHROMIUM, expectAccessible, type WindowPage } from '../support/browser.ts';
import { handshakeClient } from '../support/clients.ts';
import type { TestHub } from '../support/hub.ts';
import { see, sharedWindow } from './fixtures/shared-window.ts';

let hub: TestHub;
let page: WindowPage;
const { button, card, dialog, field } = sharedWindow('/devices', (...shared) => {
  [hub, page] = shared;
});

const simulate = (name, model) => hub.api.devices.pairSimulated.mutate({ kind: 'dyson', name, settings: { model } });

describe.skipIf(!CHROMIUM)('a purifier in the window', () => {
  test('has the controls and tools of its own features', async () => {
    await simulate('Mist', 'humidifying');
    await using client = await handshakeClient(hub, 'cursor');
    const toolNames = async () => (await client.listTools()).tools.map(({ name }) => name);
    expect((await toolNames()).filter((name) => name.startsWith('dyson_start'))).toEqual(['dyson_start_humidifying']);

    await card('Mist').getByLabel('Humidify', { exact: true }).selectOption('60%');
    await button('Night', card('Mist')).click();
    await see(card('Mist')).toContainText('On, speed 2, humidifying, night mode');
    await card('Mist').getByLabel('Sweep').selectOption('Breeze');
    await see(button('Oscillate', card('Mist'))).toHaveAttribute('aria-pressed', 'true');
    await see(card('Heater')).toBeHidden();

    await simulate('Study', 'heating');
    expect(await toolNames()).toContain('dyson_start_heating');
  });

  test("holds a client's call to heat for approval, heats at a click, and stops while Patchbay is paused", async () => {
    await using client = await handshakeClient(hub, 'cursor');
    const asked = client.callTool({
      name: 'dyson_start_heating',
      arguments: { target_celsius: 30, device_name: 'Study' },
    });
    await page.getByRole('button', { name: 'Deny' }).click();
    expect(await asked).toMatchObject({ isError: true });
    await see(card('Heater')).toContainText('Heater off');

    await button('Raise the target', card('Study')).click();
    await button('Start heating', card('Study')).click();
    await see(card('Study')).toContainText('heat to 24 °C');

    await hub.api.hub.set.mutate({ paused: true });
    await see(button('Speed 3', card('Study'))).toBeDisabled();
    await button('Stop heating', card('Study')).click();
    await see(card('Heater')).toContainText('Heater off');
    await hub.api.hub.set.mutate({ paused: false });
  });

  test('has a page with charts, presets and a health check', async () => {
    const { id } = (await hub.api.hub.state.query()).devices.find(({ name }) => name === 'Study');
    const log = new ReadingLog(join(hub.env.PATCHBAY_HOME, 'data/dyson'));
    log.record(id, decodeAirQuality({ p25r: '0345' }), Date.now() - 72 * 3600_000);
    log.close();
    await card('Study').getByRole('link', { name: 'Study' }).click();
    const chart = page.getByRole('figure', { name: 'PM2.5 history' });
    await see(chart).toContainText('mean');
    await see(chart).not.toContainText('peak 345');
    await page.getByRole('radio', { name: '7 days' }).click();
    await see(chart).toContainText('peak 345');
    await see(chart.locator('circle').first()).toBeVisible();

    await field('Name of a new preset').fill('<b>Calm</b>');
    await button('Save current settings').click();
    await see(card('<b>Calm</b>')).toContainText('power on, speed 2');
    await button('Speed 9').click();
    await see(button('Speed 9')).toHaveAttribute('aria-pressed', 'true');
    await button('Apply').click();
    await see(button('Speed 2')).toHaveAttribute('aria-pressed', 'true');
    await button('Check health').click();
    await see(page.getByText('Nothing needs attention.')).toBeVisible();
    await expectAccessible(page);

    await button('Delete <b>Calm</b>').click();
    await button('Delete', dialog()).click();
    await see(card('<b>Calm</b>')).toBeHidden();
  });
});
