import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { largestFreeSpace } from '../table/free-space.ts';
import { taughtWorkspace } from '../table/workspace.ts';
import { type Bench, bench } from '../testing/bench.ts';

let arm: Bench;
beforeAll(async () => {
  arm = await bench('niryo');
});
afterAll(() => arm.close());

const labels = async (tool, args) => (await arm.call(tool, args)).objects.map(({ label }) => label);

test('a frame is straightened only from the observation pose, and boxes in it become positions', async () => {
  const box = { x_min: 10, y_min: 10, x_max: 50, y_max: 50 };
  expect(await arm.call('capture_frame')).toMatchObject({
    straightened: false,
    width_px: 640,
    notes: [expect.stringContaining('move2observation_pose')],
  });
  expect(await arm.refusal('report_objects', { objects: [{ label: 'cup', box }] })).toMatch(/^NO_FRAME/);
  expect(arm.commanded).toEqual([]);

  const { objects } = await arm.lookAndReport();
  for (const { label, position, size } of objects) {
    const { x, y, sides } = arm.thing(label);
    for (const miss of [position.x - x, position.y - y, size.height_m - sides[0], size.width_m - sides[1]])
      expect(Math.abs(miss), label).toBeLessThan(0.002);
  }
  expect(objects).toHaveLength(5);
  for (const wrong of [{ x_max: 900 }, { x_min: 0.1, x_max: 0.4 }])
    expect(await arm.refusal('report_objects', { objects: [{ label: 'cup', box: { ...box, ...wrong } }] })).toMatch(
      /^BAD_BOX.*560 wide/s,
    );
});

test('the queries filter and sort what the arm and the report have found together', async () => {
  const coordinate = [0.26, 0.03];
  const around = async (location) =>
    (
      await labels('get_detected_objects', {
        location,
        coordinate: (
          await arm.call('get_detected_object', { coordinate })
        ).objects.flatMap(({ position }) => [position.x, position.y]),
      })
    ).toSorted();
  expect(await around('left next to')).toEqual(['green square']);
  expect(await around('right next to')).toEqual(['blue circle', 'pencil', 'tray']);
  expect(await around('above')).toEqual(['green square', 'tray']);
  expect(await around('below')).toEqual(['blue circle', 'pencil']);
  expect(await around('close to')).toEqual(['red square']);
  expect(await labels('get_detected_objects', { label: 'squ', location: null })).toEqual([
    'red square',
    'green square',
  ]);
  expect(await labels('get_detected_object', { coordinate: [0.26, 0.06] })).toEqual([]);
  expect(await labels('get_largest_detected_object')).toEqual(['tray']);
  expect(await labels('get_smallest_detected_object')).toEqual(['pencil']);
  const sorted = await labels('get_detected_objects_sorted', { ascending: false });
  expect([sorted.length, sorted[0], sorted.at(-1)]).toEqual([5, 'tray', 'pencil']);
  expect(await arm.refusal('get_detected_objects', { location: 'above' })).toMatch(/needs a coordinate/);
  expect(arm.commanded).toHaveLength(1);
});

test('the workspace has named points, and its free space takes an object', async () => {
  const corner = await arm.call('get_workspace_coordinate_from_point', {
    workspace_id: 'niryo_ws',
    point: 'upper right corner',
  });
  expect(corner.position).toEqual({ x: 0.36, y: -0.14, z: 0.01 });
  expect(await arm.refusal('move2observation_pose', { workspace_id: 'nowhere' })).toMatch(
    /^UNKNOWN_WORKSPACE.*"niryo_ws"/s,
  );
  const { center, area_m2 } = await arm.call('get_largest_free_space_with_center');
  expect([center.x, center.y, area_m2]).toEqual([
    expect.closeTo(0.203, 2),
    expect.closeTo(0.053, 2),
    expect.closeTo(0.0147, 3),
  ]);
  await arm.call('pick_place_object', {
    object_name: 'pencil',
    pick_coordinate: arm.at('pencil'),
    place_coordinate: [center.x, center.y],
  });
  expect(await arm.refusal('report_objects', { objects: [] })).toMatch(/^STALE_FRAME/);
});

test('a report goes stale, while what the arm still sees does not', async ({ onTestFinished }) => {
  onTestFinished(() => void vi.useRealTimers());
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 11 * 60_000 });
  const { objects, notes } = await arm.call('get_detected_objects');
  expect(
    objects
      .filter(({ stale }) => stale)
      .map(({ label }) => label)
      .toSorted(),
  ).toEqual(['pencil', 'tray']);
  expect(notes.at(-1)).toMatch(/is stale/);
  expect(await arm.refusal('pick_object', { object_name: 'pencil', pick_coordinate: arm.at('pencil') })).toMatch(
    /^STALE_DETECTIONS/,
  );
});

test('the largest free space is that which trying every rectangle finds', async () => {
  const workspace = taughtWorkspace(
    'unit',
    [
      [0, 0],
      [1, 1],
      [0, 1],
      [1, 0],
    ].map(([x, y]) => ({ x, y, z: 0 })),
  );
  const fifths = [0, 1, 2, 3, 4];
  const spans = fifths.flatMap((from) => fifths.slice(from).map((to) => [from, to]));
  await fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(4), fc.nat(4)), { maxLength: 12 }), (taken) => {
      const areas = spans.flatMap(([a, b]) =>
        spans.map(([c, d]) =>
          taken.some(([x, y]) => x >= a && x <= b && y >= c && y <= d) ? 0 : (b - a + 1) * (d - c + 1),
        ),
      );
      const boxes = taken.map(([x, y]) => ({ x: (x + 0.5) / 5, y: (y + 0.5) / 5, width: 0.2, height: 0.2 }));
      expect(largestFreeSpace(workspace, boxes).areaM2).toBeCloseTo(Math.max(...areas) / 25, 6);
    }),
    { seed: 3, numRuns: 40 },
  );
});

test.skipIf(process.platform !== 'linux')(
  'speech goes to the program as text, and its absence is said',
  async ({ onTestFinished }) => {
    onTestFinished(() => void vi.unstubAllEnvs());
    vi.stubEnv('PATH', arm.dataFolder);
    expect(await arm.refusal('speak', { text: 'Hello' })).toMatch(/^NO_SPEECH_PROGRAM/);
    const program = join(arm.dataFolder, 'espeak');
    writeFileSync(program, '#!/bin/sh\n{ echo "$@"; /bin/cat; } > "$0.heard"\n');
    chmodSync(program, 0o755);
    expect(await arm.call('speak', { text: '-w out $(id) [[slnc]] Grüße' })).toMatchObject({ program: 'espeak' });
    expect(readFileSync(`${program}.heard`, 'utf8')).toBe('--stdin\n-w out $(id) [ [slnc]] Grüße\n');
  },
);
