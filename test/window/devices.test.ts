import { describe, expect, test } from 'vitest';
import { CHROMIUM, expectAccessible, type WindowPage } from '../support/browser.ts';
import type { TestHub } from '../support/hub.ts';
import { freePort } from '../support/scratch.ts';
import { simulate } from '../support/simulator.ts';
import { see, sharedWindow } from './fixtures/shared-window.ts';

let hub: TestHub;
let page: WindowPage;
const { button, card, choose, dialog, field, sidebar } = sharedWindow('/devices', (...shared) => {
  [hub, page] = shared;
});

const NAME = '<b>Bed</b> & room';
const paired = async () => (await hub.api.hub.state.query()).devices;
let purifier: Awaited<ReturnType<typeof simulate>>;

describe.skipIf(!CHROMIUM)('the Devices screen', () => {
  test('checks a typed address before it saves anything', async () => {
    await see(page.getByText('No devices yet')).toBeVisible();
    await button('Add a device').click();
    await button('Dyson purifier').click();
    await button('By hand').click();
    await button('Test and add').click();
    await see(dialog().getByText('Required.')).toHaveCount(5);

    const port = String(await freePort());
    const typed = {
      Name: 'Hall',
      Address: '127.0.0.1',
      Port: port,
      'Serial number': 'AB1',
      'Product type': '438',
      'Device credential': 'secret',
    };
    for (const [label, value] of Object.entries(typed)) await field(label).fill(value);
    await button('Test and add').click();
    await see(dialog().getByRole('alert')).toContainText(`Cannot reach 127.0.0.1:${port}`);
    expect(await paired()).toEqual([]);
    await button('Cancel').click();
  });

  test('looks only when asked, asks only for what was not announced, and keeps that after a failure', async () => {
    purifier = await simulate(hub);
    const requests = await page.evaluate(() =>
      performance
        .getEntriesByType('resource')
        .map(({ name }) => name)
        .join(),
    );
    expect(requests).toContain('devices.kinds');
    expect(requests).not.toContain('devices.discover');

    await button('Find devices').click();
    await see(dialog()).toContainText(purifier.serial);
    await expectAccessible(page);
    await button('Add').click();
    await button('By hand').click();
    await see(field('Serial number')).toBeHidden();
    await see(field('Device credential')).toHaveAttribute('type', 'password');
    await field('Name').fill(NAME);
    await field('Device credential').fill('wrong-credential');
    await button('Test and add').click();
    await see(dialog().getByRole('alert')).toContainText('rejected the credential');
    await see(field('Name')).toHaveValue(NAME);
    await expectAccessible(page);
    expect(await paired()).toEqual([]);

    await field('Device credential').fill(purifier.credential);
    await page.keyboard.press('Enter');
    await see(page.getByRole('main')).toBeFocused();
    await see(card(NAME)).toContainText(/PM2\.5.*\d+ µg\/m³/);
    await see(card(NAME).getByRole('img', { name: /^PM2\.5 over the last/ })).toBeVisible();
    await see(card(NAME).getByText('Simulated')).toBeVisible();
  });

  test('controls the right device, through the log', async () => {
    await hub.api.devices.pairSimulated.mutate({ kind: purifier.kind, name: 'Study' });
    await see(card('Study').getByText('Simulated')).toBeVisible();

    await button('Speed 7', card(NAME)).click();
    await see(card(NAME)).toContainText('On, speed 7');
    await see(button('Speed 7', card(NAME))).toHaveAttribute('aria-pressed', 'true');
    await button('Turn off', card('Study')).click();
    await see(card('Study')).toContainText('The sensor is off');
    await see(card(NAME)).toContainText('On, speed 7');
    await expect
      .poll(() => hub.api.calls.records.query({ limit: 5 }))
      .toMatchObject([
        { client: 'window', outcome: 'ok', arguments: { device_name: 'Study' } },
        { client: 'window', outcome: 'ok', arguments: { device_name: NAME, speed: 7 } },
      ]);

    const tool = (await hub.api.tools.list.query()).find(({ name }) => name.endsWith('turn_on'));
    await hub.api.tools.switch.mutate({ names: [tool.name], enabled: false });
    await button('Turn on', card('Study')).click();
    await see(card('Study').getByRole('alert')).toContainText('switched off');

    await hub.api.rules.save.mutate({ kind: 'permit', tools: '*_set_speed', action: 'block' });
    await button('Speed 3', card(NAME)).click();
    await see(card(NAME)).toContainText('Blocked, so nothing changedDecided by the rule "block *_set_speed');
  });

  test('shows offline as offline, with no stale reading or control', async () => {
    purifier.child.kill();
    await see(card(NAME)).toContainText('Offline');
    await see(card(NAME)).not.toContainText('PM2.5');
    await see(button('Speed 7', card(NAME))).toBeHidden();
    await see(sidebar('Devices')).toContainText('1 needs attention');
    await expectAccessible(page);

    const [{ family }] = await paired();
    await hub.api.servers.change.mutate({ id: family, options: { enabled: false } });
    await see(sidebar('Devices')).toHaveText('Devices');
    await button(`Switch on ${family}`, card('Study')).click();
    await see(card('Study')).toContainText('PM2.5');
  });

  test('renames and removes', async () => {
    await choose(NAME, 'Rename');
    await field('Name').fill('study');
    await button('Rename').click();
    await see(dialog().getByRole('alert')).toContainText('already named');
    await field('Name').fill('Attic');
    await button('Rename').click();
    await choose('Attic', 'Remove');
    await button('Remove').click();
    await see(card('Attic')).toBeHidden();
    await expect.poll(paired).toMatchObject([{ name: 'Study' }]);
  });
});
