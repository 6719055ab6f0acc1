import type { DeviceKind, Simulator } from '../../kit/device-kind.ts';
import { widowx } from '../arms/widowx/kinematics.ts';
import { STAND_IN_SERVICE } from '../arms/widowx/stand-in.ts';
import { Body } from './body.ts';
import { Camera } from './camera.ts';
import { cannotListen } from './listening.ts';
import { WidowXOptions } from './options.ts';
import { type Fields, type Graph, SimulatedBridge } from './rosbridge.ts';
import type { Thing } from './table.ts';

const CAMERA_TOPIC = '/camera/color/image_raw/compressed';
const FINGER = { closed: 0.015, open: 0.037 };

/** The state of the simulated Interbotix driver. */
interface Motors {
  mode: string;
  registers: Record<string, number>;
  finger: number;
  gripperEffort: number;
  isGripperOverloaded: boolean;
  /** How far the shoulder settles short of its target. */
  sagRad: number;
}

export interface SimulatedWidowX extends Simulator {
  body: Body;
  motors: Motors;
  graph: Graph;
  bridge: SimulatedBridge;
}

/** A simulated WidowX behind a rosbridge. Like the real driver, it checks no limit and acknowledges no command. */
export async function simulateWidowX(request: Parameters<DeviceKind['simulate']>[0]): Promise<SimulatedWidowX> {
  const options = WidowXOptions.parse(request.options ?? {});
  const model = widowx(options.model);
  const body = new Body(model, model.poses.sleep, options.timeScale);
  const camera = new Camera('widowx');
  const motors: Motors = {
    mode: 'position',
    registers: { Profile_Velocity: 2000, Profile_Acceleration: 300 },
    finger: FINGER.open,
    gripperEffort: 0,
    isGripperOverloaded: false,
    sagRad: 0,
  };
  const robot = `/${options.model}`;
  const jointState = (): Fields => ({
    header: bridge.header(body.seconds),
    name: [...model.joints.map(({ name }) => name), 'gripper', 'left_finger', 'right_finger'],
    position: [...body.joints, 0, motors.finger, -motors.finger],
  });
  const inView = (): Thing[] => body.table.things.filter((thing) => thing !== body.table.held);
  const image = (): Fields => ({
    header: bridge.header(body.seconds),
    format: 'jpeg',
    data: camera.shoot(inView()).toString('base64'),
  });
  const listObjects = (): Fields => ({
    objects: inView().map(({ name, x, y, yaw, sides }) => ({
      label: name,
      x,
      y,
      yaw,
      sides: { x: sides[0], y: sides[1] },
    })),
  });
  const graph: Graph = {
    rosVersion: options.ros,
    topics: {
      [`${robot}/joint_states`]: 'sensor_msgs/JointState',
      [`${robot}/commands/joint_group`]: 'interbotix_xs_msgs/JointGroupCommand',
      [`${robot}/commands/joint_single`]: 'interbotix_xs_msgs/JointSingleCommand',
      [CAMERA_TOPIC]: 'sensor_msgs/CompressedImage',
      '/patchbay_simulator': 'std_msgs/Empty',
    },
    latched: { [`${robot}/joint_states`]: jointState, [CAMERA_TOPIC]: image },
    services: {
      ...(options.detector && { [STAND_IN_SERVICE]: listObjects }),
      [`${robot}/get_robot_info`]: ({ name }) => infoOn(String(name), body, motors),
      [`${robot}/get_motor_registers`]: ({ reg }) => ({
        values: model.joints.map(() => motors.registers[String(reg)]),
      }),
      [`${robot}/set_motor_registers`]: ({ reg, value }) => {
        motors.registers[String(reg)] = Number(value);
        return {};
      },
      [`${robot}/reboot_motors`]: () => {
        motors.isGripperOverloaded = false;
        return {};
      },
    },
    listeners: {
      [`${robot}/commands/joint_group`]: ({ name, cmd }) => {
        if (name === 'arm' && Array.isArray(cmd) && cmd.length === model.joints.length) turn(cmd, body, motors);
      },
      [`${robot}/commands/joint_single`]: ({ name, cmd }) => {
        const index = model.joints.findIndex((joint) => joint.name === name);
        if (name === 'gripper') press(Number(cmd), body, motors);
        else if (index >= 0) turn(body.joints.with(index, Number(cmd)), body, motors);
      },
    },
  };
  const bridge = await SimulatedBridge.start(graph, request.port).catch((error) => {
    body.stop();
    throw cannotListen(request.port, error);
  });
  body.on('tick', () => bridge.publish(`${robot}/joint_states`, jointState));
  return {
    host: '127.0.0.1',
    port: bridge.port,
    settings: {},
    instanceName: `${options.model}-sim-${bridge.port}`,
    body,
    motors,
    graph,
    bridge,
    stop() {
      body.stop();
      return bridge.stop();
    },
  };
}

function infoOn(part: string, { model }: Body, { mode }: Motors): Fields {
  const isArm = part === 'arm';
  const joints = isArm ? model.joints : [{ name: 'left_finger', min: FINGER.closed, max: FINGER.open }];
  return {
    mode: isArm ? mode : 'pwm',
    profile_type: isArm ? 'time' : 'velocity',
    joint_names: joints.map(({ name }) => name),
    joint_lower_limits: joints.map(({ min }) => min),
    joint_upper_limits: joints.map(({ max }) => max),
    joint_velocity_limits: joints.map(() => Math.PI),
    joint_sleep_positions: isArm ? model.poses.sleep : [0],
    num_joints: joints.length,
    name: [part],
  };
}

function turn(target: readonly number[], body: Body, { registers, sagRad }: Motors): void {
  if (!target.every(Number.isFinite)) return;
  const settled = target.map((angle, index) => (index === 1 ? angle + sagRad : angle));
  void body.follow([settled], Math.max(1, registers.Profile_Velocity ?? 0) / 1000);
}

/** The number is an effort. The fingers run until they meet an object or their end. */
function press(effort: number, body: Body, motors: Motors): void {
  motors.gripperEffort = effort;
  body.halt('tool');
  if (effort === 0 || motors.isGripperOverloaded) return;
  if (effort > 0) body.table.open();
  const from = motors.finger;
  const to = effort > 0 ? FINGER.open : FINGER.closed + body.table.close(2 * (FINGER.open - FINGER.closed)) / 2;
  void body.run('tool', 0.5, (share) => {
    motors.finger = from + (to - from) * share;
  });
}
