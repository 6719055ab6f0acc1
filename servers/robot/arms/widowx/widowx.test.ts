import { once } from 'node:events';
import { Ros, Service, Topic } from 'roslib';
import { expect, test, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { z } from 'zod';
import { bench, CRAWL, simulate } from '../../testing/bench.ts';
import { Rosbridge } from '../rosbridge.ts';

const RED = { object_name: 'red square', pick_coordinate: [0.26, 0.03] };
const WAIST = { joint_name: 'waist', position: 20, execute: true };

test.each([1, 2])('roslib drives the simulated rosbridge of ROS %d', async (version) => {
  await using simulator = await simulate('widowx', { model: 'wx250', ros: version });
  const ros = new Ros();
  await ros.connect(`ws://127.0.0.1:${simulator.port}`);
  const call = (name, args) =>
    new Promise((resolve, reject) => new Service({ ros, name }).callService(args, resolve, reject));
  const { topics } = await new Promise((resolve) => ros.getTopics(resolve));
  expect(topics).toContain('/wx250/commands/joint_group');
  expect(await call('/wx250/get_robot_info', { cmd_type: 'group', name: 'arm' })).toMatchObject({ num_joints: 5 });
  await expect(call('/wx250/nothing', {})).rejects.toMatch(/does not exist/);

  const states = [];
  new Topic({ ros, name: '/wx250/joint_states', messageType: 'sensor_msgs/JointState' }).subscribe((state) =>
    states.push(state),
  );
  const commands = new Topic({
    ros,
    name: '/wx250/commands/joint_group',
    messageType: 'interbotix_xs_msgs/JointGroupCommand',
  });
  commands.publish({ name: 'arm', cmd: [0.5, 0, 0, 0.25, 0] });
  commands.publish({ name: 'arm', cmd: [1, 1] });
  await expect.poll(() => states.at(-1)?.position.slice(0, 5)).toEqual([0.5, 0, 0, 0.25, 0]);
  expect(states[0].header.stamp).toHaveProperty(version === 1 ? 'nsecs' : 'nanosec');
  ros.close();
});

test('the gripper holds by a bounded effort, which ends when it opens, and a limp one can be restarted', async () => {
  await using arm = await bench('widowx');
  const { motors } = arm.simulator;
  await arm.lookAndReport();
  await arm.call('pick_object', RED);
  expect(motors.gripperEffort).toBe(-250);
  motors.isGripperOverloaded = true;
  const place = { place_coordinate: [0.2, 0.1] };
  expect(await arm.refusal('place_object', place)).toMatch(/^GRIPPER_STUCK.*clear_collision_detected/s);
  await arm.call('clear_collision_detected');
  await arm.call('set_gripper', { state: 'open', execute: true });
  await expect.poll(() => motors.gripperEffort).toBe(0);
  expect(arm.thing('red square')).toMatchObject({ x: expect.closeTo(0.2, 2), z: 0 });
});

test('closing on nothing, or losing the object, ends the call', async () => {
  await using arm = await bench('widowx');
  await arm.lookAndReport();
  arm.thing('red square').y = 0.08;
  expect(await arm.refusal('pick_object', RED)).toMatch(/^NOTHING_GRIPPED: .* The gripper holds nothing\./);
  expect(await arm.refusal('pick_object', RED)).toMatch(/^TABLE_NOT_SEEN/);
  arm.thing('red square').y = 0.03;
  await arm.lookAndReport();
  arm.body.on('command', () => {
    if (arm.body.table.held) arm.simulator.motors.finger = 0.015;
  });
  expect(await arm.refusal('pick_object', RED)).toMatch(/^OBJECT_LOST/);
});

test('an arm that sags a little has arrived, with its measured joints, and one that sags far has not', async () => {
  await using arm = await bench('widowx');
  arm.simulator.motors.sagRad = 0.03;
  const { joints } = await arm.call('set_joint', WAIST);
  expect(joints[1]).toMatchObject({ name: 'shoulder', position_rad: -1.77 });
  // The second time it has nowhere to go, and stays.
  for (const _time of [1, 2]) await arm.call('move_to_named_pose', { name: 'home', execute: true });
  arm.simulator.motors.sagRad = 0.1;
  expect(await arm.refusal('set_joint', WAIST)).toMatch(/^NOT_ARRIVED: The arm stopped short/);
});

test('a command that is lost in silence is noticed, even if the clock of the arm stands still, and not repeated', async () => {
  await using arm = await bench('widowx');
  arm.simulator.bridge.header = () => ({ stamp: { sec: 1, nanosec: 0 } });
  const heard = [];
  arm.simulator.graph.listeners['/wx250s/commands/joint_group'] = ({ cmd }) => heard.push(cmd[0]);
  expect(await arm.refusal('set_joint', WAIST)).toMatch(/^NOT_ARRIVED: The arm took the command and did not move/);
  expect(heard.filter((waist) => waist !== 0)).toEqual([expect.closeTo(0.349, 3)]);
});

test('a move takes as long as the speed cap asks, and no mode but position is commanded', async () => {
  await using arm = await bench('widowx', { settings: { speedPercent: 10 } });
  await arm.call('set_joint', WAIST);
  expect(arm.simulator.motors.registers).toEqual({ Profile_Velocity: 1482, Profile_Acceleration: 371 });
  arm.simulator.motors.mode = 'velocity';
  expect(await arm.refusal('set_joint', WAIST)).toMatch(/^WRONG_MODE/);
  await arm.call('stop');
  expect(arm.commanded).toHaveLength(1);
});

test('a link that drops during a move is made again to halt the arm', async () => {
  await using arm = await bench('widowx', { options: { timeScale: CRAWL } });
  arm.body.once('command', () => arm.simulator.bridge.dropConnections());
  expect(await arm.refusal('set_joint', WAIST)).toMatch(/^OUTCOME_UNKNOWN/);
  expect(arm.commanded.at(-1)[0]).toBeLessThan(0.1);
});

test('a call fails on an error status with its id, and on silence', async ({ onTestFinished }) => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => {
    vi.useRealTimers();
    server.close();
  });
  server.on('connection', (socket) =>
    socket.on('message', (text) => {
      const { id, service } = JSON.parse(text);
      socket.send('not JSON');
      if (service === '/fails') socket.send(JSON.stringify({ op: 'status', level: 'error', id, msg: 'no such thing' }));
    }),
  );
  await once(server, 'listening');
  const bridge = await Rosbridge.open({ host: '127.0.0.1', port: server.address().port });
  await expect(bridge.call('/fails', {}, z.unknown())).rejects.toThrow('no such thing');
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  const silent = bridge.call('/hangs', {}, z.unknown());
  vi.advanceTimersByTime(5000);
  await expect(silent).rejects.toThrow('it did not answer');
  bridge.close();
});
