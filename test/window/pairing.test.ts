import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { runSimulator } from '../../app/devices/run-simulator.ts';
import { ACCOUNT, CloudDouble, product } from '../../servers/dyson/pairing/testing/cloud-double.ts';
import { simulate } from '../../servers/dyson/simulator/simulate.ts';
import { CHROMIUM, expectAccessible, type WindowPage } from '../support/browser.ts';
import type { TestHub } from '../support/hub.ts';
import { see, sharedWindow } from './fixtures/shared-window.ts';

const HALL = { serial: 'TS1-EU-HALL0001', productType: '438M', credential: 'hall-credential' };
const ATTIC = { serial: 'TS1-EU-ATTIC001', productType: '475', credential: 'attic-credential' };
const NAME = '<i>Hall</i>';

const cloud = await CloudDouble.start();
cloud.products = [product(NAME, HALL), product('Attic', ATTIC), { name: 'Lamp', category: 'light' }];
afterAll(() => cloud[Symbol.dispose]());

let hub: TestHub;
let page: WindowPage;
const { button, card, choose, dialog, field, sidebar } = sharedWindow(
  '/devices',
  (...shared) => {
    [hub, page] = shared;
  },
  { env: { PATCHBAY_DYSON_CLOUD_URL: cloud.url } },
);

describe.skipIf(!CHROMIUM)('pairing with an account', () => {
  let attic: Awaited<ReturnType<typeof simulate>>;
  beforeAll(async () => {
    const hall = await runSimulator(hub.home, 'dyson', { settings: HALL });
    attic = await simulate({ settings: ATTIC });
    await vi.waitUntil(async () => (await hub.api.devices.discover.mutate({ seconds: 0.3 })).length > 0, 20_000);
    return () => Promise.all([hall.stop(), attic.stop()]);
  });

  test('says how long to wait after a 429, and sends nothing more by itself', async () => {
    await button('Add a device').click();
    await button('Dyson purifier').click();
    await button('With your MyDyson account').click();
    await see(field('Email')).toBeFocused();
    await field('Email').fill(ACCOUNT.email);
    await field('Country').fill('UK');
    cloud.failNext('auth', { status: 429, headers: { 'Retry-After': '3600' } });
    await button('Email me a code').click();
    await see(dialog().getByRole('alert')).toContainText('Wait 60 minutes');
    expect(cloud.requests).toEqual(['version', 'userstatus', 'auth']);
  });

  test('takes a corrected code, and matches each purifier to its address', async () => {
    await button('Email me a code').click();
    await field('Code').fill('111111');
    await field('MyDyson password').fill(ACCOUNT.password);
    await button('Sign in').click();
    await see(dialog().getByRole('alert')).toContainText('did not accept the code');
    await field('Code').fill(ACCOUNT.code);
    await page.keyboard.press('Enter');
    await see(button(NAME)).toHaveAccessibleDescription(/found at 127.0.0.1/);
    await see(dialog()).toContainText('Lamp is left out');
    await expectAccessible(page);

    await button('Attic').click();
    await see(dialog()).toContainText('did not announce itself');
    await field('Address').fill('typed-before-going-back');
    await button('Back').click();
    await button('Attic').click();
    await see(field('Address')).toHaveValue('typed-before-going-back');
    await button('Back').click();
    await button(NAME).click();
    await see(field('Name')).toHaveValue(NAME);
    await button('Test and add').click();
    await button('Add another from this account').click();
    await see(button(NAME)).toBeDisabled();
    await button('Attic').click();
    await field('Address').fill(attic.host);
    await field('Port').fill(String(attic.port));
    await button('Test and add').click();
    await see(card(NAME)).toContainText('PM2.5');
    await see(card('Attic')).toContainText('Dust');
    for (const word of ['correct horse', cloud.token]) expect(hub.storedText()).not.toContain(word);
  });

  test('asks again for a rejected credential', async () => {
    await attic.stop();
    attic = await simulate({ port: attic.port, settings: { ...ATTIC, credential: 'after-a-reset' } });
    await see(sidebar('Devices')).toContainText('1 needs attention');
    await button('Re-pair', card('Attic')).click();
    await button('By hand').click();
    await field('Device credential').fill('after-a-reset');
    await button('Test and save').click();
    await see(card('Attic')).toContainText('Dust');
  });

  test('gives a device a page of its own, with diagnostics, and leaves it when the device is removed', async () => {
    await card('Attic').getByRole('link', { name: 'Attic' }).click();
    await see(page).toHaveURL(`${hub.url}/app/devices/dyson/${ATTIC.serial}`);
    await see(page.getByRole('region', { name: 'Pairing' })).toContainText('Device credentialStored as a secret');
    const download = page.waitForEvent('download');
    await choose('Attic', 'Save diagnostics');
    expect(JSON.parse(await text(await (await download).createReadStream())).device.settings.productType).toBe('475');
    await choose('Attic', 'Remove');
    await button('Remove').click();
    await see(page).toHaveURL(`${hub.url}/app/devices`);
    expect(hub.storedText()).not.toContain('after-a-reset');
  });
});

test.skipIf(!CHROMIUM)(
  'an arm is asked for its corners, warns, and has its limits on its page',
  async ({ onTestFinished }) => {
    const arm = await runSimulator(hub.home, 'niryo', { settings: { workspace: false, rosbridge: false } });
    onTestFinished(() => arm.stop());
    for (const name of ['Add a device', 'Niryo arm', 'By hand']) await button(name).click();
    for (const [label, value] of Object.entries({ Name: 'Bench', Address: arm.host, Port: String(arm.port) }))
      await field(label).fill(value);
    await button('Test and add').click();
    const corners = {
      'Far edge, X (m)': '0.3',
      'Left edge, Y (m)': '0.1',
      'Near edge, X (m)': '0.15',
      'Right edge, Y (m)': '-0.1',
    };
    for (const [label, value] of Object.entries(corners)) await field(label).fill(value);
    await button('Add').click();
    await see(dialog()).toContainText('cannot be interrupted');
    await button('Done').click();

    await card('Bench').getByRole('link', { name: 'Bench' }).click();
    await see(field('Right edge, Y (m)')).toHaveValue('-0.1');
    await field('Speed cap (%)').fill('15');
    await button('Save', page.getByRole('region', { name: 'Settings' })).click();
    await expect
      .poll(() => hub.api.devices.get.query({ device: 'Bench' }))
      .toMatchObject({ settings: { speedPercent: 15, upperLeftX: 0.3 } });
  },
);
