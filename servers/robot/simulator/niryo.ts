import { EventEmitter, once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { DeviceKind, Simulator } from '../../kit/device-kind.ts';
import { ned2 } from '../arms/niryo/kinematics.ts';
import { Body } from './body.ts';
import { cannotListen } from './listening.ts';
import { NiryoBrain } from './niryo-commands.ts';
import { NiryoOptions } from './options.ts';
import { SimulatedBridge } from './rosbridge.ts';

const WHOLE_NUMBERS_ONLY = ['OPEN_GRIPPER', 'CLOSE_GRIPPER', 'SET_ARM_MAX_VELOCITY'];

export interface SimulatedNiryo extends Simulator {
  body: Body;
  brain: NiryoBrain;
  bridge: SimulatedBridge;
  requests: EventEmitter<{ request: [command: string, parameters: unknown[]] }>;
  dropConnections(): void;
}

/** A simulated Ned2, on its TCP protocol and its rosbridge. Like the real one, it serves one client at a time. */
export async function simulateNiryo(request: Parameters<DeviceKind['simulate']>[0]): Promise<SimulatedNiryo> {
  const options = NiryoOptions.parse(request.options ?? {});
  const server = createServer({ noDelay: true });
  await once(server.listen(request.port ?? 0, '127.0.0.1'), 'listening').catch((error) => {
    throw cannotListen(request.port, error);
  });
  const model = ned2(0.085);
  const body = new Body(model, model.poses.home, options.timeScale);
  const brain = new NiryoBrain(body, options);
  const bridge = await startBridge(body);
  const { port } = server.address() as AddressInfo;
  brain.signature = `Patchbay simulator ${bridge.port}`;
  if (!options.rosbridge) bridge.refuseConnections();

  const requests: SimulatedNiryo['requests'] = new EventEmitter();
  const clients = new Set<Socket>();
  const commands = brain.commands();
  let turn = Promise.resolve();
  server.on('connection', (socket) => {
    clients.add(socket.on('error', () => {}).on('close', () => clients.delete(socket)));
    turn = turn.then(() => serve(socket, (text) => answer(text, commands, requests))).catch(() => {});
  });
  const dropConnections = (): void => {
    for (const client of clients) client.destroy();
  };
  return {
    host: '127.0.0.1',
    port,
    settings: {},
    instanceName: `ned2-sim-${port}`,
    body,
    brain,
    bridge,
    requests,
    dropConnections,
    async stop() {
      body.stop();
      dropConnections();
      await Promise.all([bridge.stop(), new Promise((resolve) => server.close(resolve))]);
    },
  };
}

async function startBridge(body: Body): Promise<SimulatedBridge> {
  const bridge = await SimulatedBridge.start({
    rosVersion: 1,
    topics: { '/joint_states': 'sensor_msgs/JointState', '/niryo_robot/robot_state': 'niryo_robot_msgs/RobotState' },
    services: {
      '/niryo_robot_arm_commander/stop_command': () => {
        body.halt('arm');
        return { status: 1, message: 'Command stopped' };
      },
    },
  });
  body.on('tick', () => {
    const name = body.model.joints.map((joint) => joint.name);
    bridge.publish('/joint_states', () => ({ header: bridge.header(body.seconds), name, position: body.joints }));
    bridge.publish('/niryo_robot/robot_state', () => {
      const { x, y, z, ...rpy } = body.tip;
      return { position: { x, y, z }, rpy };
    });
  });
  return bridge;
}

async function serve(socket: Socket, respond: (text: string) => Promise<Buffer>): Promise<void> {
  let unread = Buffer.alloc(0);
  for await (const chunk of socket) {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= 2 && unread.length >= 2 + unread.readUInt16LE(0)) {
      const size = unread.readUInt16LE(0);
      socket.write(await respond(unread.toString('utf8', 2, 2 + size)));
      unread = unread.subarray(2 + size);
    }
  }
}

/** Throws for what the real one hangs up on. */
async function answer(
  text: string,
  commands: ReturnType<NiryoBrain['commands']>,
  requests: SimulatedNiryo['requests'],
): Promise<Buffer> {
  const { command: given, param_list: parameters, ...others } = JSON.parse(text);
  const bare = text.replace(/"(?:[^"\\]|\\.)*"/g, '');
  if (/true|false|null/.test(bare) || Object.keys(others).length > 0) throw new SyntaxError('Not a Python request');
  const command = String(given).toUpperCase();
  requests.emit('request', command, parameters);
  const known = Object.hasOwn(commands, command) && commands[command];
  if (!known) return frame({ command: '', status: 'KO', message: 'Unknown command' });
  const [count, run] = known;
  const refuse = (message: string): Buffer => frame({ command, status: 'KO', message });
  if (parameters.length !== count) return refuse(`[${count}] parameters expected but ${parameters.length} given`);
  try {
    if (WHOLE_NUMBERS_ONLY.includes(command) && bare.includes('.')) throw new Error('An integer is expected');
    const result = await run(...(parameters as never[]));
    if (Buffer.isBuffer(result)) return frame({ status: 'OK', command }, result);
    return frame({ status: 'OK', command, list_ret_param: result });
  } catch (error) {
    return refuse(`An error occured while executing the last command : ${(error as Error).message}`);
  }
}

function frame(fields: object, payload: Buffer = Buffer.alloc(0)): Buffer {
  const json = Buffer.from(JSON.stringify({ list_ret_param: [], ...fields, payload_size: payload.length }));
  return Buffer.concat([Buffer.of(json.length & 0xff, json.length >> 8), json, payload]);
}
