import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { CHECK_METHOD } from '../../kit/manifest.ts';
import { startPurifier } from '../testing/peers.ts';
import { serve } from '../testing/server.ts';

const EVERYTHING = { name: 'Evening', power: true, speed: 6, auto: true, night_mode: true, oscillation: true };

test('a preset applies power, speed, auto, night and oscillation in order, with no command between', async (context) => {
  const purifier = await startPurifier(context);
  purifier.unit.press({ fpwr: 'OFF' });
  const { call, refusal } = await serve(context, { Bedroom: purifier }, { confirmMs: 50 });
  await call('save_preset', EVERYTHING);
  const progress = [];
  const [applied] = await Promise.all([
    call('apply_preset', { name: 'evening' }, { onprogress: ({ message }) => progress.push(message) }),
    call('turn_off'),
  ]);
  const names = ['power on', 'speed 6', 'auto on', 'night on', 'oscillation on'];
  expect(applied).toMatchObject({ preset: 'Evening', summary: 'On, auto, night mode', oscillation: true });
  expect(applied.steps).toEqual(names.map((name) => ({ name, status: 'done' })));
  expect(progress).toEqual(names);
  expect(purifier.commands.splice(0)).toMatchObject([
    { fpwr: 'ON' },
    { fnsp: '0006' },
    { auto: 'ON' },
    { nmod: 'ON' },
    { oson: 'ON' },
    { fpwr: 'OFF' },
  ]);

  await call('turn_on');
  purifier.commands.length = 0;
  purifier.unit.commandsToLose = 2;
  const text = await refusal('apply_preset', { name: 'Evening' });
  expect(text).toMatch(/^NOT_CONFIRMED.*Steps done: power on\.\nNot finished: speed 6/s);
  expect(purifier.commands).toMatchObject([{ fnsp: '0006' }, { fnsp: '0006' }]);
});

test('a preset copied from one unit fits another, and says what it could not do', async (context) => {
  const [link, big] = [await startPurifier(context, '475'), await startPurifier(context, '664')];
  link.unit.press({ fnsp: '0009', oson: 'ON' });
  const { call } = await serve(context, { Link: link, Big: big });
  expect(await call('save_preset', { name: ' Gale ', device_name: 'link' })).toEqual({
    preset: { name: 'Gale', power: true, speed: 9, auto: false, nightMode: false, oscillation: true },
    device: 'Link',
    replaced: null,
  });
  expect(await call('apply_preset', { name: 'Gale', device_name: 'Big' })).toMatchObject({
    speed: 9,
    note: '"oscillation on" was skipped: this model has no oscillation.',
  });

  await call('save_preset', { name: 'Loud night', speed: 9, night_mode: true });
  const slowed = await call('apply_preset', { name: 'Loud night', device_name: 'Link' });
  expect(slowed).toMatchObject({ speed: 4, note: 'Night mode moved the speed from 9 to 4.' });

  await call('save_preset', { name: 'Away', power: false, speed: 3 });
  expect(await call('apply_preset', { name: 'Away' })).toMatchObject({
    power: false,
    note: expect.stringContaining('"speed 3" was skipped'),
  });
});

test('a preset that ends night mode keeps its own speed, not the one that the unit returns to', async (context) => {
  const purifier = await startPurifier(context, '475');
  const { unit } = purifier;
  unit.press({ nmod: 'ON' });
  const press = unit.press.bind(unit);
  unit.press = (keys) => press(keys.nmod === 'OFF' ? { ...keys, fnsp: '0010' } : keys);
  const { call } = await serve(context, { Link: purifier });
  await call('save_preset', { name: 'Day', speed: 6, night_mode: false });
  expect(await call('apply_preset', { name: 'Day' })).toMatchObject({ summary: 'On, speed 6' });
});

test('presets are kept in a versioned file, by any name, and an unknown one lists them', async (context) => {
  const purifier = await startPurifier(context);
  const { call, refusal, client, dataFolder } = await serve(context, { Bedroom: purifier });
  expect(await refusal('apply_preset', { name: 'Sleep' })).toMatch(/^UNKNOWN_PRESET: .*save_preset/s);
  for (const name of ['Büro', '__proto__', 'Old']) await call('save_preset', { name, speed: 1 });
  expect((await call('save_preset', { name: 'BÜRO', auto: true })).replaced).toEqual({ name: 'Büro', speed: 1 });
  expect(await call('delete_preset', { name: 'old' })).toEqual({ deleted: { name: 'Old', speed: 1 } });
  const presets = [
    { name: 'BÜRO', auto: true },
    { name: '__proto__', speed: 1 },
  ];
  expect(JSON.parse(readFileSync(join(dataFolder, 'presets.json'), 'utf8'))).toEqual({ version: 1, presets });
  expect(await (await serve(context, {}, { dataFolder })).call('list_presets')).toEqual({ presets });

  for (const tool of ['apply_preset', 'delete_preset']) {
    expect(await refusal(tool, { name: 'Old' })).toMatch(/^UNKNOWN_PRESET: .*Choose from: "BÜRO", "__proto__"/s);
    const params = { name: tool, arguments: { name: 'Old' } };
    expect(JSON.stringify(await client.request({ method: CHECK_METHOD, params }, z.any()))).toContain('UNKNOWN_PRESET');
  }
  expect(purifier.commands).toEqual([]);
});

test('a file that is damaged or too new is named and left as it is, and one saved by Notepad reads', async (context) => {
  const { call, refusal, dataFolder } = await serve(context, { Bedroom: await startPurifier(context) });
  const path = join(dataFolder, 'presets.json');
  for (const [text, code] of [
    ['{"version": 1, "presets": [{"name": "Sleep", "spe', 'FILE_DAMAGED'],
    ['{"version": 1, "presets": [{"name": "Sleep", "sped": 2}]}', 'FILE_DAMAGED'],
    ['{"version": 1, "preset": [{"name": "Sleep"}]}', 'FILE_DAMAGED'],
    ['', 'FILE_DAMAGED'],
    ['{"version": 2, "presets": {}}', 'FILE_TOO_NEW'],
  ]) {
    writeFileSync(path, text);
    expect(await refusal('save_preset', { name: 'New', speed: 1 })).toContain(`${code}: ${path}`);
    expect(await refusal('list_presets')).toContain(code);
    expect(readFileSync(path, 'utf8')).toBe(text);
  }
  expect(await call('set_speed', { speed: 5 })).toMatchObject({ speed: 5 });

  writeFileSync(path, '\uFEFF{"version": 1,\r\n// mine\r\n"presets": [{"name": "Süd", "speed": 2},]}', 'utf16le');
  expect(await call('apply_preset', { name: 'süd' })).toMatchObject({ speed: 2 });
});
