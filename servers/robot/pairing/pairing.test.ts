import { expect, test } from 'vitest';
import { connect } from '../../kit/testing/connect.ts';
import { Link } from '../arms/niryo/link.ts';
import { manifest } from '../manifest.ts';
import { start } from '../start.ts';
import { paired, simulate } from '../testing/bench.ts';
import { probeNiryo } from './probe.ts';

const [niryo, widowx] = manifest.deviceKinds;
const { signal } = new AbortController();
const INFO = '/wx250s/get_robot_info';

test('pairing a Niryo only reads', async () => {
  await using simulator = await simulate('niryo');
  const commands = new Set();
  simulator.requests.on('request', (command) => commands.add(command));
  expect(await niryo.pair(simulator, signal)).toMatchObject({
    model: 'Niryo Ned2',
    simulated: true,
    warnings: [],
    question: undefined,
  });
  expect([...commands].filter((command) => !command.startsWith('GET_'))).toEqual(['HANDSHAKE']);
});

test('a Niryo with no rosbridge pairs with a warning, and one with no workspace asks for corners', async () => {
  await using simulator = await simulate('niryo', { rosbridge: false, workspace: false });
  const { warnings, question } = await niryo.pair(simulator, signal);
  expect(warnings).toEqual([expect.stringContaining('a move under way cannot be interrupted')]);
  const corners = { upperLeftX: 0.3, upperLeftY: 0.1, lowerRightX: 0.2, lowerRightY: -0.1 };
  for (const wrong of [{ upperLeftX: 300 }, { upperLeftY: -0.2 }])
    expect(question.form.safeParse({ ...corners, ...wrong }).success).toBe(false);

  const centre = async (settings) => {
    await using server = await connect(manifest, start, { devices: [await paired('niryo', simulator, settings)] });
    return await server.result('get_workspace_coordinate_from_point', { point: 'center point' });
  };
  expect((await centre({})).content[0].text).toMatch(/^NO_WORKSPACE/);
  expect((await centre(corners)).structuredContent).toMatchObject({ position: { x: 0.25, y: 0, z: 0 } });
});

test('another Niryo is named and refused', async () => {
  await using simulator = await simulate('niryo');
  simulator.brain.model = 'ned3pro';
  await expect(niryo.pair(simulator, signal)).rejects.toThrow(/This arm is a Niryo Ned3 Pro/);
});

test('a real WidowX shows its model for confirmation, asks for corners, and finds its camera', async () => {
  await using simulator = await simulate('widowx', { model: 'wx250' });
  delete simulator.graph.topics['/patchbay_simulator'];
  simulator.body.on('command', () => expect.unreachable());
  const { model, settings, warnings, question } = await widowx.pair(simulator, signal);
  expect([model, question.optional]).toEqual(['WidowX 250', true]);
  expect(settings).toEqual({ namespace: 'wx250', cameraTopic: '/camera/color/image_raw/compressed' });
  expect(warnings).toEqual([expect.stringContaining('WidowX 250, with 5 joints')]);
  await expect(widowx.pair({ ...simulator, settings: { model: 'wx250s' } }, signal)).rejects.toMatchObject({
    code: 'WRONG_MODEL',
  });
});

test('a WidowX is told by its limits, or else by its owner, and is found without rosapi by its name', async () => {
  await using simulator = await simulate('widowx');
  const { graph } = simulator;
  const stock = graph.services[INFO];
  const pair = (settings = {}) => widowx.pair({ ...simulator, settings }, signal);
  graph.services[INFO] = (args) => ({ ...stock(args), joint_lower_limits: [-3.14, -1.85, -1.76, -3.14, -1.87, -3.14] });
  await expect(pair()).rejects.toMatchObject({ code: 'UNSUPPORTED_MODEL' });
  graph.services['/vx300s/get_robot_info'] = stock;
  await expect(pair({ namespace: 'vx300s' })).rejects.toThrow(/"vx300s".* is not a WidowX 250/);
  graph.services[INFO] = (args) => ({ ...stock(args), joint_lower_limits: [], joint_upper_limits: [] });
  await expect(pair()).rejects.toMatchObject({ code: 'UNKNOWN_MODEL' });
  graph.rosapi = false;
  await expect(pair()).rejects.toMatchObject({ code: 'NO_ARM_FOUND' });
  expect(await pair({ namespace: '/wx250s/', model: 'wx250s' })).toMatchObject({ model: 'WidowX 250s' });
});

test('the wrong kind, and an arm that is off, are said so', async () => {
  const simulator = await simulate('niryo');
  const rosbridge = { ...simulator, port: simulator.bridge.port };
  await expect(widowx.pair(rosbridge, signal)).rejects.toThrow('belongs to a Niryo');
  expect(await widowx.search.probe(rosbridge, signal)).toBeUndefined();
  await simulator.stop();
  for (const kind of [niryo, widowx])
    await expect(kind.pair(simulator, signal)).rejects.toMatchObject({ code: 'UNREACHABLE' });
});

test('a search finds each arm, and a Niryo that is in use by its rosbridge', async () => {
  await using one = await simulate('niryo');
  await using other = await simulate('widowx');
  expect(await niryo.search.probe(one, signal)).toMatchObject({ simulated: true });
  expect(await widowx.search.probe(other, signal)).toMatchObject({ settings: { namespace: 'wx250s' } });
  const holder = await Link.open(one);
  expect(await probeNiryo(one, signal, one.bridge.port)).toMatchObject({ model: 'Niryo, in use' });
  holder.close();
});

test('announced hosts are known by their names', () => {
  expect(niryo.discovery.identify('ned2-1a-222-333 [00:11]')).toEqual({
    id: 'ned2-1a-222-333',
    model: 'Niryo Ned2',
    port: 40_001,
    settings: {},
  });
  expect(niryo.discovery.identify('ned2-sim-5000', 'desk.local')).toEqual({
    model: 'Niryo Ned2',
    simulated: true,
    settings: {},
  });
  expect(widowx.discovery.identify('SSH', 'lab-widowx.local')).toMatchObject({ port: 9090 });
  for (const kind of [niryo, widowx]) expect(kind.discovery.identify('printer', 'printer.local')).toBeUndefined();
});
