import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, test, vi } from 'vitest';
import { bench, CRAWL, simulate } from '../../testing/bench.ts';
import { Link } from './link.ts';
import { Niryo } from './niryo.ts';

const RED = { object_name: 'red square', pick_coordinate: [0.26, 0.03] };
const MOVE_RED = { ...RED, place_coordinate: [0.2, 0.1] };

function record({ simulator }) {
  const requests = [];
  simulator.requests.on('request', (command, parameters) => requests.push({ command, parameters }));
  return (pattern) => requests.filter(({ command }) => pattern.test(command));
}

test.each(['3.2', '4.0', '4.1', '5.3', '5.5', '5.6', 'next'])('firmware %s moves a turned block', async (firmware) => {
  await using arm = await bench('niryo', { options: { firmware } });
  const sent = record(arm);
  arm.thing('red square').yaw = 0.4;
  const { objects } = await arm.call('get_detected_objects', { label: 'RED' });
  expect(objects).toMatchObject([{ position: { x: 0.26, y: 0.03 }, orientation_rad: 0.4, size: { assumed: true } }]);
  await arm.call('pick_place_object', MOVE_RED);
  await arm.call('move_to_named_pose', { name: 'home', execute: true });
  expect(arm.at('red square')).toEqual([expect.closeTo(0.2, 3), expect.closeTo(0.1, 3)]);
  expect([...arm.body.table.mishaps]).toEqual([]);
  expect(arm.simulator.brain.speedPercent).toBe(30);
  // Old firmware wants no frame. That is learned from one refusal, and remembered.
  if (firmware < '4.1') expect(sent(/^MOVE.*POSE/).filter(({ parameters }) => parameters.length === 7)).toHaveLength(1);
});

test.each([
  ['5.6', /^NOT_ARRIVED: The arm took the command and did not move/],
  ['4.1', /^ARM_REFUSED: .*Error Code : -230/],
])('a move that firmware %s does not make fails, and is not repeated', async (firmware, expected) => {
  await using arm = await bench('niryo', { options: { firmware } });
  const sent = record(arm);
  arm.simulator.brain.isJogging = true;
  // So small a step would pass for arrival, if the arm's position alone were checked.
  const text = await arm.refusal('set_joint', { joint_name: 'joint_1', position: 1, execute: true });
  expect(text).toMatch(expected);
  expect(text).toMatch(/Safe to retry: no$/);
  expect(sent(/^MOVE/)).toHaveLength(1);
});

test('a collision midway gives the steps done and what is held, and blocks motion until it is cleared', async () => {
  await using arm = await bench('niryo');
  const collide = () => {
    if (arm.body.table.held?.z > 0.05) arm.simulator.brain.collided = true;
  };
  arm.body.on('command', collide);
  const text = await arm.refusal('pick_place_object', MOVE_RED);
  expect(text).toMatch(/^COLLISION: .* The gripper should hold the red square\./);
  expect(text).toMatch(/Steps done: .*Grip the red square; Lift the red square\.\nNot finished: Carry/);
  expect(await arm.refusal('place_object', { place_coordinate: [0.2, 0.1] })).toMatch(/^COLLISION.*retry: yes$/s);
  arm.body.off('command', collide);
  await arm.call('clear_collision_detected');
  await arm.call('place_object', { place_coordinate: [0.2, 0.05] });
  expect(arm.at('red square')).toEqual([expect.closeTo(0.2, 3), expect.closeTo(0.05, 3)]);
});

test('a link that drops as the gripper closes is an unknown outcome, and nothing is replayed', async () => {
  await using arm = await bench('niryo');
  const sent = record(arm);
  arm.simulator.requests.on('request', (command) => command === 'CLOSE_GRIPPER' && arm.simulator.dropConnections());
  expect(await arm.refusal('pick_object', RED)).toMatch(/^OUTCOME_UNKNOWN.*Not finished: Grip.*retry: no$/s);
  const moves = arm.commanded.length;
  expect(await arm.call('get_joint_states')).toMatchObject({ holding: { label: 'red square', confirmed: false } });
  expect(sent(/CLOSE/)).toEqual([{ command: 'CLOSE_GRIPPER', parameters: [500, 50, 20] }]);
  expect(arm.commanded).toHaveLength(moves);
});

test('a link that drops during a move halts the arm through rosbridge', async () => {
  await using arm = await bench('niryo', { options: { timeScale: CRAWL } });
  arm.body.once('command', () => arm.simulator.dropConnections());
  expect(await arm.refusal('move2observation_pose')).toMatch(/^OUTCOME_UNKNOWN/);
  expect(arm.body.isMoving).toBe(false);
});

test('an arm is calibrated only when asked, and does not move before', async () => {
  await using arm = await bench('niryo', { options: { calibrated: false } });
  const sent = record(arm);
  for (const [tool, args] of [['pick_object', RED], ['get_detected_objects'], ['set_gripper', { state: 'open' }]])
    expect(await arm.refusal(tool, args)).toMatch(/^NOT_CALIBRATED/);
  expect(sent(/^MOVE|CALIBRATE|GRIPPER/)).toEqual([]);
  expect(await arm.call('calibrate')).toMatchObject({ note: 'It is calibrated.' });
  expect(await arm.call('calibrate')).toMatchObject({ steps: [] });
  await arm.call('pick_object', RED);
});

test('a calibration that never ends times out', async ({ onTestFinished }) => {
  await using simulator = await simulate('niryo', { calibrated: false, timeScale: CRAWL });
  const arm = new Niryo(simulator, simulator.bridge.port, { reading() {}, lost() {} });
  onTestFinished(() => void vi.useRealTimers());
  await arm.connect();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const calibration = arm.calibrate().catch((error) => error);
  await once(simulator.body, 'command');
  vi.advanceTimersByTime(120_000);
  expect(await calibration).toMatchObject({ code: 'CALIBRATION_UNFINISHED', retrySafe: false });
  arm.close();
});

test('without rosbridge, stop says that it cannot interrupt, and no later step runs', async () => {
  await using arm = await bench('niryo', { options: { rosbridge: false } });
  await arm.call('get_detected_objects');
  expect(await arm.call('stop')).toMatchObject({ stopped: [{ was_moving: false }] });
  arm.body.timeScale = CRAWL;
  const call = arm.refusal('pick_object', RED);
  await once(arm.body, 'command');
  expect(await arm.refusal('stop')).toMatch(/^CANNOT_INTERRUPT/);
  arm.body.timeScale = 1e6;
  expect(await call).toMatch(/^STOPPED/);
  expect(arm.commanded).toHaveLength(2);
});

test('with no tool nothing is picked, and a tool of unknown length moves nothing', async () => {
  await using arm = await bench('niryo');
  await arm.call('get_detected_objects');
  arm.simulator.brain.tool = 'NONE';
  expect(await arm.refusal('pick_object', RED)).toMatch(/^NO_TOOL/);
  arm.simulator.brain.tool = 'GRIPPER_4';
  expect(await arm.refusal('move_to_named_pose', { name: 'home' })).toMatch(/^UNSUPPORTED_TOOL/);
  expect(arm.commanded).toHaveLength(1);
});

test('the simulator hangs up on a JSON boolean, and leaves a second client waiting', async () => {
  await using simulator = await simulate('niryo');
  const first = connect(simulator.port, simulator.host).resume();
  await once(first, 'connect');
  const second = await Link.open(simulator);
  const order = [];
  simulator.requests.on('request', (command) => order.push(command));
  const reply = second.send('GET_JOINTS');
  for (const body of ['{"command":"get_pose","param_list":[]}', '{"command":"ENABLE_TCP","param_list":[true]}'])
    first.write(Buffer.concat([Buffer.of(body.length, 0), Buffer.from(body)]));
  await Promise.all([once(first, 'close'), reply]);
  expect(order).toEqual(['GET_POSE', 'GET_JOINTS']);
  second.close();
});
