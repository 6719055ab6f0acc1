import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createClient } from 'redis';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { findProgram } from '../../../test/support/programs.ts';
import { freePort } from '../../../test/support/scratch.ts';
import { bench } from '../testing/bench.ts';
import { findBoxes } from '../testing/find-boxes.ts';

const REDIS = findProgram('redis-server');
const redisPassword = 'correct horse';

describe.skipIf(!REDIS)('with a real Redis', () => {
  const peer = {};
  const settings = (more) => ({ settings: { redisUrl: peer.url, redisPassword, detectorSeconds: 30, ...more } });
  const publish = (objects, id = '*') =>
    peer.client.xAdd('detected_objects', id, { timestamp: '1', objects: JSON.stringify(objects) });

  /** Plays the detector for the next frame. Its clock is years out. */
  async function answer(call, respond) {
    const frames = () => peer.client.xRevRange('robot_camera', '+', '-', { COUNT: 1 });
    const [last] = await frames();
    const result = call();
    await expect.poll(async () => (await frames())[0]?.id).not.toBe(last?.id);
    await respond((await frames())[0].message);
    return result;
  }

  beforeAll(async () => {
    const port = await freePort();
    peer.server = spawn(REDIS, ['--bind', '127.0.0.1', '--port', port, '--save', '', '--requirepass', redisPassword], {
      stdio: 'ignore',
    });
    peer.url = `redis://127.0.0.1:${port}`;
    peer.client = createClient({ url: peer.url, password: redisPassword }).on('error', () => {});
    await peer.client.connect();
  });
  afterAll(async () => {
    peer.client.destroy();
    peer.server.kill();
    await once(peer.server, 'exit');
  });
  beforeEach(() => peer.client.flushAll());

  test("a detector's boxes in a published frame put the pencil left of the red square", async () => {
    await using arm = await bench('widowx', settings());
    await arm.call('add_object_name2object_labels', { object_name: 'pencil' });
    expect(await arm.refusal('pick_object', { object_name: 'pen', pick_coordinate: [0.2, 0] })).toMatch(/"pencil"/);
    expect(arm.commanded).toEqual([]);
    const args = { object_name: 'pencil', pick_coordinate: arm.at('pencil'), place_coordinate: arm.at('red square') };
    await answer(
      () => arm.call('pick_place_object', { ...args, location: 'left next to' }),
      (frame) => {
        expect(frame).toMatchObject({ format: 'jpeg', width: '560', height: '400', channels: '3', dtype: 'uint8' });
        expect(JSON.parse(frame.metadata).workspace_id).toBe('table');
        const found = findBoxes(frame.image_data);
        return publish(found.map(({ label, box }, at) => ({ [at % 2 ? 'label' : 'class_name']: label, bbox: box })));
      },
    );
    expect(arm.at('pencil')).toEqual([expect.closeTo(0.26, 2), expect.closeTo(0.07, 2)]);
  });

  test('a mask gives a slanting object its angle, its true sides and a grip that fits', async () => {
    await using arm = await bench('widowx', settings());
    Object.assign(arm.thing('pencil'), { x: 0.21, y: 0.07, yaw: 0.6 });
    arm.thing('red square').x = 0.3;
    const mask = Buffer.alloc(560 * 400).map((_, pixel) => {
      const [dx, dy] = [
        0.36 - (Math.floor(pixel / 560) + 0.5) / 2000 - 0.21,
        0.14 - ((pixel % 560) + 0.5) / 2000 - 0.07,
      ];
      const [along, across] = [dx * Math.cos(0.6) + dy * Math.sin(0.6), dy * Math.cos(0.6) - dx * Math.sin(0.6)];
      // With a speck elsewhere.
      return pixel === 9 || (Math.abs(along) < 0.04 && Math.abs(across) < 0.005) ? 255 : 0;
    });
    const bbox = { x_min: 85, y_min: 230, x_max: 195, y_max: 370 };
    const { objects } = await answer(
      () => arm.call('get_detected_objects'),
      () =>
        publish([
          { label: 'pencil', bbox, has_mask: true, mask_data: mask.toString('base64'), mask_shape: [400, 560] },
        ]),
    );
    expect(objects).toMatchObject([
      { orientation_rad: expect.closeTo(0.6, 1), size: { area_cm2: expect.closeTo(8.5, -0.3) } },
    ]);
    await arm.call('pick_object', { object_name: 'pencil', pick_coordinate: [0.21, 0.07] });
    expect([arm.body.table.held.name, ...arm.body.table.mishaps]).toEqual(['pencil']);
  });

  test('an empty table is told from nonsense', async () => {
    await using arm = await bench('widowx', settings());
    const draw = () => peer.client.xAdd('annotated_camera', '*', { timestamp: '1' });
    expect(await answer(() => arm.call('get_detected_objects'), draw)).toMatchObject({ objects: [] });
    const text = await answer(
      () => arm.refusal('get_detected_objects'),
      () => publish([{ label: 'cup' }]),
    );
    expect(text).toMatch(/^BAD_DETECTIONS.*bbox/);
  });

  test('a silent detector, stale detections and a dead detector are each said so', async () => {
    await using arm = await bench('widowx', settings({ detectorSeconds: 0.1 }));
    expect(await arm.refusal('get_detected_objects')).toMatch(/^DETECTOR_SILENT.*not running, or the table is empty/);
    const longAgo = `${Date.now() - 600_000}-0`;
    await publish([{ label: 'cup', bbox: { x_min: 1, y_min: 1, x_max: 50, y_max: 50 } }], longAgo);
    await peer.client.xAdd('annotated_camera', longAgo, { timestamp: '1' });
    expect(await arm.refusal('get_detected_objects')).toMatch(/^STALE_DETECTIONS.* 6\d\d s old.*it has stopped/);
  });

  test("a Niryo's own detection goes on when Redis refuses, and says so", async () => {
    await using arm = await bench('niryo', settings({ redisPassword: 'wrong' }));
    const { objects, notes } = await arm.call('get_detected_objects');
    expect(objects).toHaveLength(3);
    expect(notes.at(-1)).toMatch(/^REDIS_FAILED.*WRONGPASS/);
  });

  test('a label is added to the whole list, however old', async () => {
    await using arm = await bench('widowx', settings());
    await peer.client.xAdd('detectable_labels', '1000-0', { timestamp: '1', labels: '["cup"]' });
    await arm.call('add_object_name2object_labels', { object_name: ' Tape  Roll ' });
    expect(await peer.client.xRange('detectable_labels', '-', '+')).toMatchObject([
      { message: { labels: '["cup","tape roll"]', label_count: '2' } },
    ]);
    expect(await arm.call('get_object_labels_as_string')).toMatchObject({ labels: 'cup, tape roll' });
  });
});
