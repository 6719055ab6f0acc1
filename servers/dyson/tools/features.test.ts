import { ToolListChangedNotificationSchema } from '@modelcontextprotocol/sdk/types.js';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { CHECK_METHOD } from '../../kit/manifest.ts';
import { startPurifier } from '../testing/peers.ts';
import { serve } from '../testing/server.ts';

const ALWAYS = `turn_on turn_off set_speed increase_speed decrease_speed enable_auto_mode disable_auto_mode
  enable_night_mode disable_night_mode enable_oscillation disable_oscillation get_status get_air_quality check_health
  get_air_quality_history list_devices save_preset apply_preset list_presets delete_preset`.split(/\s+/);
const COMMON = ['set_sleep_timer', 'set_continuous_monitoring'];
const MODERN = [...COMMON, 'set_sweep_angles', 'set_sweep_width', 'set_airflow_direction'];
const HEAT = ['start_heating', 'stop_heating'];

const toolsWith = (extra) => new Set([...ALWAYS, ...extra]);

test.for([
  ['475', COMMON],
  ['455', [...COMMON, ...HEAT, 'set_airflow_focus']],
  ['999Z', MODERN],
  ['358K', [...MODERN, 'enable_breeze', 'start_humidifying', 'stop_humidifying']],
  ['664', [...COMMON, 'set_tilt', 'enable_breeze']],
])('the first list for a %s has the tools for its features and no others', async ([type, extra], context) => {
  const { toolNames } = await serve(context, { Bedroom: await startPurifier(context, type) });
  expect(new Set(await toolNames())).toEqual(toolsWith(extra));
});

test('tools appear when a unit first answers, and stay with its last seen time while it is offline after a restart', async (context) => {
  const folder = scratchFolder();
  context.onTestFinished(folder.remove);
  const unplugged = await startPurifier(context, '527K');
  await unplugged.stop();
  const first = await serve(context, { Heater: unplugged }, { dataFolder: folder.path });
  const announced = new Promise((resolve) =>
    first.client.setNotificationHandler(ToolListChangedNotificationSchema, resolve),
  );
  expect(new Set(await first.toolNames())).toEqual(toolsWith([]));
  const heater = await startPurifier(context, unplugged);
  await announced;
  await first.call('get_air_quality');
  await heater.stop();
  await expect.poll(() => first.state(heater)).toMatchObject({ online: false });
  const { lastSeen } = await first.state(heater);
  await first.close();

  const second = await serve(context, { Heater: heater }, { dataFolder: folder.path });
  expect(new Set(await second.toolNames())).toEqual(toolsWith([...MODERN, ...HEAT]));
  expect(await second.refusal('stop_heating')).toContain(`DEVICE_OFFLINE: Heater is offline, last seen at ${lastSeen}`);
  expect(await second.refusal('start_humidifying')).toMatch(/^UNSUPPORTED: Heater has no humidifying/);
  expect(await second.call('check_health')).toMatchObject({ healthy: false, online: false, lastSeen });
  expect((await second.call('get_air_quality_history')).summary.pm25.max).toBeGreaterThan(0);
});

test('each feature tool reaches the unit that has the feature, and is refused by the others', async (context) => {
  const units = {
    Cool: await startPurifier(context),
    Link: await startPurifier(context, '455'),
    Mist: await startPurifier(context, '358K'),
    Big: await startPurifier(context, '664'),
  };
  const { call, refusal, client } = await serve(context, units);
  const angles = (low, high) => ({ low_degrees: low, high_degrees: high });
  for (const [name, tool, args, result, sent] of [
    ['Cool', 'set_sweep_angles', angles(90, 270), { angleLow: 90, angleHigh: 270 }, { oson: 'ON', osal: '0090' }],
    ['Cool', 'set_sweep_width', { degrees: 350 }, { anglePreset: '0350', oscillation: true }, { ancp: '0350' }],
    ['Cool', 'disable_oscillation', {}, { oscillation: false }, { oson: 'OFF' }],
    ['Cool', 'enable_oscillation', {}, { oscillation: true }, { ancp: '0350', osal: '0090', osau: '0270' }],
    ['Cool', 'set_sweep_angles', angles(200, 200), { angleLow: 200, angleHigh: 200 }, { ancp: 'CUST' }],
    ['Cool', 'set_airflow_direction', { direction: 'back' }, { frontAirflow: false }, { fdir: 'OFF' }],
    ['Link', 'set_airflow_focus', { focus: 'diffuse' }, { focusedAirflow: false }, { ffoc: 'OFF' }],
    ['Mist', 'start_humidifying', { target_percent: 60 }, { humidify: true }, { humt: '0060', haut: 'OFF' }],
    ['Mist', 'start_humidifying', {}, { humidifyAuto: true }, { hume: 'HUMD', haut: 'ON' }],
    ['Mist', 'stop_humidifying', {}, { humidify: false, power: true }, { hume: 'OFF' }],
    ['Mist', 'enable_breeze', {}, { anglePreset: 'BRZE', oscillation: true }, { ancp: 'BRZE' }],
    ['Big', 'enable_breeze', {}, { tiltBreeze: true }, { oton: 'ON', anct: 'BRZE', otal: '0359', otau: '0359' }],
    ['Big', 'set_tilt', { degrees: 0 }, { tiltDegrees: 0 }, { oton: 'OFF', anct: 'CUST', otal: '0000', otau: '0000' }],
  ]) {
    expect(await call(tool, { ...args, device_name: name }), tool).toMatchObject(result);
    expect(units[name].commands.splice(0), tool).toMatchObject([sent]);
  }

  for (const [name, tool, args, advice] of [
    ['Cool', 'stop_heating', {}, 'Cool has no heating'],
    ['Link', 'set_sweep_angles', angles(90, 270), 'airflow focus, heating'],
    ['Big', 'enable_oscillation', {}, 'Big has no oscillation'],
    ['Mist', 'set_sweep_width', { degrees: 180 }, 'Choose from: 45, 90.'],
  ]) {
    const params = { name: tool, arguments: { ...args, device_name: name } };
    expect(await refusal(tool, params.arguments)).toMatch(new RegExp(`^UNSUPPORTED: .*${advice}`, 's'));
    const dryRun = await client.request({ method: CHECK_METHOD, params }, z.looseObject({}));
    expect(JSON.stringify(dryRun)).toContain(advice);
  }
  expect(Object.values(units).flatMap(({ commands }) => commands)).toEqual([]);
});
