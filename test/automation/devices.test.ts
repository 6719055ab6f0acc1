import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { announce } from '../../app/devices/mdns.ts';
import { startPurifier } from '../../servers/dyson/testing/peers.ts';
import { textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { air, cancelAll, lastRunOf, pairPurifier } from './support.ts';

const TRIGGER = 'automation_trigger_on_condition';
const SCHEDULE = 'automation_schedule_command';
const FASTER = { tool: 'dyson_set_speed', arguments: { speed: 8 } };
let hub: TestHub;

beforeAll(async () => {
  hub = await TestHub.start();
});
afterEach(async () => {
  await cancelAll(hub);
  await hub.api.servers.remove.mutate({ id: 'dyson' });
});
afterAll(() => hub.dispose());

/** Sets the air, has the hub read it, and waits until a trigger sees it so. */
async function breathe(purifier, pm25, id: string, holdsNow: boolean | null): Promise<void> {
  purifier.unit.forcedSensors = air(pm25);
  const request = { client: 'cli', method: 'tools/call', params: { name: 'dyson_get_air_quality' } };
  await expect
    .poll(async () => {
      await Array.fromAsync(await hub.api.inspector.request.mutate(request));
      return (await hub.api.automation.get.query({ id })).holdsNow;
    })
    .toBe(holdsNow);
}

test('a trigger fires once each time, across a dropped connection, a new address and a restart', async (context) => {
  let purifier = await pairPurifier(context, hub, 'Bedroom');
  const when = { kind: 'trigger', condition: 'pm25 > 50 AND voc > 5', cooldownMinutes: 5 };
  const { id } = await hub.api.automation.save.mutate({ ...FASTER, when });
  const firings = async () =>
    (await hub.api.calls.list.query({ filter: { tool: FASTER.tool }, limit: 9 })).map(({ outcome }) => outcome);
  const fired = (times: number) => expect.poll(firings, { timeout: 50_000 }).toEqual(Array(times).fill('ok'));
  const comeBack = async (pm25: number, port = purifier.port) => {
    purifier = await startPurifier(context, { ...purifier, port });
    purifier.unit.forcedSensors = air(pm25);
  };
  const drop = async () => {
    await purifier.stop();
    await expect.poll(() => hub.api.automation.get.query({ id })).toMatchObject({ holdsNow: null });
  };

  await breathe(purifier, 'FAIL', id, null);
  await breathe(purifier, 80, id, true);
  expect((await hub.api.automation.preview.query({ ...when, condition: 'co2 > 900 OR pm25 > 1' })).missing).toBe(
    'Bedroom has no reading of co2 now. It has no such sensor, so none will come.',
  );
  await fired(1);
  expect(purifier.unit.state.fnsp).toBe('0008');

  // It held before the drop and holds after it, so it has not become true.
  await drop();
  await hub.api.automation.save.mutate({ id, ...FASTER, when: { ...when, cooldownMinutes: 0 } });
  await comeBack(90);
  await expect.poll(() => hub.api.automation.get.query({ id })).toMatchObject({ holdsNow: true });
  await breathe(purifier, 10, id, false);
  await fired(1);

  await drop();
  await comeBack(90, 0);
  const { discovery } = JSON.parse(readFileSync(hub.home.settings, 'utf8'));
  context.onTestFinished(announce('dyson_mqtt', purifier, discovery));
  await fired(2);

  await hub.stop();
  await hub.start();
  await expect.poll(() => hub.api.automation.get.query({ id })).toMatchObject({ holdsNow: true });
  await breathe(purifier, 10, id, false);
  await fired(2);
  await breathe(purifier, 70, id, true);
  await fired(3);
}, 120_000);

test('a rule fixes its device, follows a rename, and leaves alone which one its client last named', async (context) => {
  const [bedroom, office] = [await pairPurifier(context, hub, 'Bedroom'), await pairPurifier(context, hub, 'Office')];
  await using client = await connectRaw(hub, 'owner');
  const refusal = async (tool, given) => textOf(await client.call(tool, { ...FASTER, ...given }));
  const watching = { device_name: 'office', condition: 'not PM25 > 50' };
  expect(await refusal(SCHEDULE, { in_minutes: 60 })).toMatch(/^AMBIGUOUS_TARGET.*\n.*"Bedroom", "Office"/);
  expect(await refusal(TRIGGER, { ...watching, device_name: 'Attic' })).toMatch(
    /^UNKNOWN_DEVICE.*\n.*"Bedroom", "Office"/,
  );
  expect(await refusal(TRIGGER, { ...watching, condition: 'radon > 1' })).toMatch(/^UNKNOWN_METRIC.*\n.*pm25, .*voc/);
  expect(await refusal(TRIGGER, { ...watching, arguments: { speed: 11 } })).toMatch(
    /^INVALID_ARGUMENTS.*\n.*from 1 to 10/,
  );
  const unknownPreset = { ...watching, tool: 'dyson_apply_preset', arguments: { name: 'gale' } };
  expect(await refusal(TRIGGER, unknownPreset)).toMatch(/^UNKNOWN_PRESET/);

  await client.json('dyson_get_air_quality', { device_name: 'Office' });
  await expect
    .poll(() => hub.api.automation.preview.query({ kind: 'trigger', device: 'Office', condition: 'voc > 5' }))
    .toMatchObject({ holdsNow: true });
  await client.json('dyson_get_status', { device_name: 'bedroom' });
  const schedule = await client.json(SCHEDULE, { ...FASTER, in_minutes: 60 });
  const trigger = await client.json(TRIGGER, { ...FASTER, ...watching });
  expect([schedule.arguments.device_name, trigger.arguments.device_name, trigger.holdsNow]).toEqual([
    'Bedroom',
    'Office',
    true,
  ]);
  expect([bedroom.commands, office.commands]).toEqual([[], []]);
  await hub.api.automation.run.mutate({ id: trigger.id });
  expect((await client.json('dyson_get_status')).device).toBe('Bedroom');

  await hub.api.devices.rename.mutate({ device: 'Bedroom', name: 'Nursery' });
  await hub.api.devices.rename.mutate({ device: 'Office', name: 'Bedroom' });
  expect(await hub.api.automation.run.mutate({ id: schedule.id })).toMatchObject({ outcome: 'ok' });
  expect([bedroom.commands.length, office.commands.length]).toEqual([1, 1]);
  await hub.api.devices.unpair.mutate({ device: 'Nursery' });
  expect(await hub.api.automation.run.mutate({ id: schedule.id })).toMatchObject({ outcome: 'skipped' });

  await hub.api.rules.save.mutate({ kind: 'permit', tools: 'dyson_*', action: 'block', client: 'owner' });
  expect(await refusal(TRIGGER, { condition: 'voc > 1' })).toMatch(/^NO_DEVICES/);
  expect((await client.json('automation_list_schedules')).schedules[1]).toMatchObject({
    device: 'Office',
    holdsNow: null,
  });
});

test('runs that fell due while the hub was down are skipped and logged, or caught up on', async (context) => {
  const purifier = await pairPurifier(context, hub, 'Bedroom');
  const save = (speed, catchUp) =>
    hub.api.automation.save.mutate({
      ...FASTER,
      arguments: { speed },
      when: { kind: 'schedule', at: '2999-01-01T00:00Z', catchUp },
    });
  const [skipped, caughtUp] = [await save(2, false), await save(3, true)];
  await hub.stop();
  const text = readFileSync(hub.home.automation, 'utf8');
  writeFileSync(
    hub.home.automation,
    text.replace(/"handledUntil": "\d+/g, '"handledUntil": "2000').replaceAll('2999-', '2020-'),
  );
  await hub.start();
  await expect.poll(() => lastRunOf(hub, caughtUp.id)).toMatchObject({ outcome: 'ok' });
  expect(purifier.commands).toMatchObject([{ fnsp: '0003' }]);
  expect(await hub.api.calls.get.query({ id: (await lastRunOf(hub, skipped.id)).callId })).toMatchObject({
    tool: FASTER.tool,
    outcome: 'refused',
    error: expect.stringMatching(/^Skipped\. It was due at 20(19|20)-/),
  });
});
