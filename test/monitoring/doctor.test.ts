import { chmodSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { TestHub } from '../support/hub.ts';
import { addUnruly } from '../support/unruly.ts';

let hub: TestHub;
beforeAll(async () => {
  hub = await TestHub.start();
  await addUnruly(hub, 'shop', {}, { secrets: { KEY: 'kept-value' } });
  await hub.api.devices.pairSimulated.mutate({ kind: 'dyson', name: 'Hall' });
  await hub.api.clients.install.mutate({ id: 'cursor' });
});
afterAll(() => hub.dispose());

async function doctor(...flags) {
  const { code, stdout } = await hub.run(['doctor', '--json', ...flags]);
  const { findings, report } = JSON.parse(stdout);
  for (const { status, nextStep } of findings) expect(Boolean(nextStep)).toBe(status !== 'ok');
  return { code, findings, failures: failuresIn(findings), report: readFileSync(report, 'utf8') };
}

function failuresIn(findings) {
  return Object.fromEntries(
    findings.filter(({ status }) => status === 'failure').map(({ subject, detail }) => [subject, detail]),
  );
}

test('a sound set-up passes, with every part checked', async () => {
  const { code, findings, report } = await doctor();
  expect(code).toBe(0);
  expect(findings.map(({ subject }) => subject)).toEqual(
    expect.arrayContaining([
      'Node',
      'Home',
      'Disk',
      'Settings',
      'Keychain',
      'Launcher',
      'Hub',
      'Port',
      'Cursor',
      'Server "shop"',
    ]),
  );
  expect(report).toContain('Device "Hall": It is online, as a simulator.');
  expect(report).toContain('~/.patchbay is writable');
  expect(report).not.toContain(hub.folder);
});

test('each broken part is named', async () => {
  await hub.api.servers.add.mutate({ id: 'gone', source: { type: 'command', command: 'no-such-program' } });
  await addUnruly(hub, 'crashing', { crashWhile: hub.folder });
  writeFileSync(join(hub.folder, '.cursor/mcp.json'), '{}');
  chmodSync(hub.home.secrets, 0o644);
  rmSync(hub.home.bridge);
  const { healthy, findings } = await hub.api.monitoring.doctor.mutate();
  expect([healthy, failuresIn(findings)]).toEqual([
    false,
    {
      Home: expect.stringContaining('Other users have access'),
      Launcher: expect.stringContaining('bridge.cjs'),
      Cursor: expect.stringContaining('The entry has gone'),
      'Server "gone"': 'Its command "no-such-program" was not found.',
      'Server "crashing"': expect.stringContaining('exited with code 3'),
    },
  ]);
});

test('it works when the hub cannot start, whose output stays bounded', async () => {
  await hub.stop();
  writeFileSync(hub.home.startLog, 'x'.repeat(1_000_000));
  const settings = JSON.parse(readFileSync(hub.home.settings, 'utf8'));
  settings.servers.find(({ id }) => id === 'gone').source.command = 'kept-value';
  settings.devices[0].secrets.push('code');
  writeFileSync(hub.home.settings, JSON.stringify(settings));
  rmSync(hub.home.callLog);
  mkdirSync(hub.home.callLog);
  const { code, failures, report } = await doctor('--report', 'report.txt');
  expect([code, failures]).toMatchObject([
    1,
    {
      Hub: expect.stringMatching(/could not start.*calls\.db/),
      'Server "gone"': 'Its command "[secret]" was not found.',
      'Device "Hall"': 'The secret code has no value.',
    },
  ]);
  expect(report).not.toContain('kept-value');
  expect(statSync(hub.home.startLog).size).toBeLessThan(10_000);

  writeFileSync(hub.home.settings, '{\n  "version": 1,,\n}');
  expect((await doctor()).failures.Settings).toContain('line 2');
});
