import { readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { TestHub } from '../support/hub.ts';
import { hasKeyring, startKeyring } from '../support/keyring.ts';
import { pageApi } from '../support/page-api.ts';
import { pairingFlags, simulate } from '../support/simulator.ts';
import { addUnruly, UNRULY } from '../support/unruly.ts';

const SECRET = 'c0rrect "horse"/battery';
const secretOf = async (hub, id) => JSON.parse((await hub.run(['call', `${id}_about`])).stdout).env.API_TOKEN;
const addWithSecret = (hub, id) =>
  hub.run(['add', id, '--secret', 'API_TOKEN', '--', process.execPath, UNRULY], `${SECRET}\r\n`);

test('with no keychain, secrets go to one owner-only file, and the app says so', async () => {
  await using hub = await TestHub.start();
  expect((await addWithSecret(hub, 'vault')).stderr).toContain(`secrets are in ${hub.home.secrets}`);
  expect(await secretOf(hub, 'vault')).toBe(SECRET);
  expect(statSync(hub.home.secrets).mode & 0o777).toBe(0o600);
  await hub.json(['remove', 'vault']);
  await hub.stop();
  expect(hub.storedText()).not.toContain('c0rrect');
});

test("a secret reaches the caller, but not the log, the server's log or a page", async () => {
  await using hub = await TestHub.start();
  await addUnruly(hub, 'leaky', { say: 'API_TOKEN' }, { secrets: { API_TOKEN: SECRET } });
  expect(await secretOf(hub, 'leaky')).toBe(SECRET);
  await hub.run(['call', 'leaky_fail', '--code', '1', '--message', `Bad token ${SECRET}`]);

  const page = await pageApi(hub);
  const shown = await Array.fromAsync(
    await page.inspector.request.mutate({ client: 'inspector', method: 'tools/call', params: { name: 'leaky_about' } }),
  );
  expect(JSON.parse(shown[0].result.content[0].text).env.API_TOKEN).toBe('[secret]');
  expect((await hub.json(['log']))[1]).toMatchObject({
    arguments: { message: 'Bad token [secret]' },
    error: 'Bad token [secret]',
  });
  expect(await hub.json(['stderr', 'leaky'])).toEqual(['[secret]']);
  expect(
    JSON.stringify([await hub.json(['log']), await hub.json(['traffic']), await hub.json(['status'])]),
  ).not.toContain('c0rrect');
});

test('a variable that looks like a secret is kept as one', async () => {
  await using hub = await TestHub.start();
  const { stderr } = await hub.run([
    'add',
    'plain',
    '--env',
    `API_TOKEN=${SECRET}`,
    '--env',
    'COLOUR=red',
    '--',
    process.execPath,
    UNRULY,
  ]);
  expect(stderr).toContain('API_TOKEN looks like a secret');
  expect(readFileSync(hub.home.settings, 'utf8')).not.toContain('c0rrect');
  expect(await secretOf(hub, 'plain')).toBe(SECRET);
});

describe.skipIf(!hasKeyring)('with gnome-keyring', () => {
  test("a device's credential is in the keychain and in no file, and goes when the device does", async () => {
    await using hub = await TestHub.create({ settings: { useKeychain: true } });
    await using keyring = await startKeyring(hub);
    const { credential, ...unit } = await simulate(hub);
    const paired = await hub.run(['pair', 'dyson', '--name', 'Hall', ...pairingFlags(unit)], credential, {
      DBUS_SESSION_BUS_ADDRESS: keyring.address,
    });
    expect(paired).toMatchObject({ code: 0, stderr: '' });
    await hub.stop();

    // This hub starts as a client would start it, without the bus's address.
    expect((await hub.json(['call', 'dyson_set_speed', '--speed', '4'])).structuredContent.speed).toBe(4);
    expect(keyring.contents()).toContain(credential);
    expect(hub.storedText()).not.toContain(credential);
    await hub.json(['unpair', 'hall']);
    expect(keyring.contents()).toBe('');
  });

  test('secrets move from the file to a keychain once there is one, and losing it is an error, not a fallback', async () => {
    await using hub = await TestHub.start({
      settings: { useKeychain: true },
      env: { DBUS_SESSION_BUS_ADDRESS: 'unix:path=/nonexistent' },
    });
    await addWithSecret(hub, 'vault');
    expect(hub.storedText()).toContain('c0rrect');
    await hub.stop();

    await using keyring = await startKeyring(hub);
    hub.env.DBUS_SESSION_BUS_ADDRESS = keyring.address;
    await expect.poll(async () => (await hub.json(['status'])).secrets.location).toBe('keychain');
    expect(hub.storedText()).not.toContain('c0rrect');
    expect(await secretOf(hub, 'vault')).toBe(SECRET);
    await hub.stop();

    await keyring.stop();
    for (const { code, stderr } of [await hub.run(['call', 'vault_about']), await addWithSecret(hub, 'other')]) {
      expect([code, stderr]).toEqual([1, expect.stringContaining('locked or out of reach')]);
    }
    expect(await hub.json(['status'])).toMatchObject({
      servers: [{ id: 'vault' }],
      secrets: { location: 'keychain' },
      problems: [expect.any(String)],
    });
    expect(hub.storedText()).not.toContain('c0rrect');
  });
});
