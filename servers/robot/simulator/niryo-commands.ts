import { beyondLimits, type Joints, largestChange } from '../arms/model.ts';
import { traceLine } from '../arms/paths.ts';
import { frameOf, type Pose } from '../geometry/space.ts';
import type { Body } from './body.ts';
import { Camera } from './camera.ts';
import type { NiryoOptions } from './options.ts';
import { AREA } from './table.ts';

const WORKSPACE = 'niryo_ws';
const TOOL_LENGTH = 0.085;
const TOP_SPEED_RAD_S = 2;

/** What it throws goes out in a KO reply. */
type Command = [count: number, run: (...parameters: never[]) => unknown[] | Buffer | Promise<unknown[]>];

/** What a simulated Ned2 does for each command, with the habits of its firmware. */
export class NiryoBrain {
  readonly camera = new Camera('niryo');
  readonly #body: Body;
  readonly #options: NiryoOptions;
  /** Listed among the motors, so that Patchbay can label it and find its rosbridge. */
  signature = '';
  model = 'ned2';
  tool = 'GRIPPER_1';
  calibrated: boolean;
  collided = false;
  /** While jog mode is on, every move is refused. */
  isJogging = false;
  speedPercent = 100;
  tipIsPose = false;

  constructor(body: Body, options: NiryoOptions) {
    this.#body = body;
    this.#options = options;
    this.calibrated = options.calibrated;
  }

  commands(): Record<string, Command | false> {
    const { firmware, workspace } = this.#options;
    const { table } = this.#body;
    const version = Number.parseFloat(firmware) || Infinity;
    const flag = (value: boolean): unknown => (version === Infinity ? value : value ? 'True' : 'False');
    const [hasFlat, poseCount, gripCount] = [firmware !== 'next', version < 4.1 ? 6 : 7, version < 4 ? 1 : 3];
    const toPose = (isLine: boolean) => (x: number, y: number, z: number, roll: number, pitch: number, yaw: number) =>
      this.#moveTo({ x, y, z, roll, pitch, yaw }, isLine);
    return {
      HANDSHAKE: version >= 5.5 && [1, () => [{}]],
      GET_HARDWARE_STATUS: [0, () => this.#hardware(flag)],
      CALIBRATE: [1, () => this.#calibrate()],
      SET_ARM_MAX_VELOCITY: [1, (speedPercent: number) => this.#set({ speedPercent })],
      GET_COLLISION_DETECTED: version >= 5.5 && [0, () => [flag(this.collided)]],
      CLEAR_COLLISION_DETECTED: version >= 5.5 && [0, () => this.#set({ collided: false })],
      GET_JOINTS: [0, () => [...this.#body.joints, ...(version >= 5.5 ? [0, 0] : [])]],
      GET_POSE: [0, () => Object.values(this.#shifted(this.#body.tip, -1))],
      MOVE_JOINTS: hasFlat && [6, (...joints: number[]) => this.#move([joints])],
      MOVE_POSE: hasFlat && [poseCount, toPose(false)],
      MOVE_LINEAR_POSE: hasFlat && [poseCount, toPose(true)],
      MOVE: version >= 5.5 && [
        2,
        (position: Pose & { obj_type: string }, isLine: string) =>
          position.obj_type === 'POSE'
            ? this.#moveTo(position, isLine === 'TRUE')
            : this.#move([Object.values(position).slice(0, 6).map(Number)]),
      ],
      UPDATE_TOOL: [0, () => []],
      GET_CURRENT_TOOL_ID: [0, () => [this.tool]],
      ENABLE_TCP: [1, (on: string) => this.#set({ tipIsPose: on === 'TRUE' })],
      OPEN_GRIPPER: [gripCount, () => this.#useTool(() => table.open())],
      CLOSE_GRIPPER: [gripCount, () => this.#useTool(() => table.close(0.055))],
      RELEASE_WITH_TOOL: [0, () => this.#useTool(() => table.open())],
      GRASP_WITH_TOOL: [0, () => this.#useTool(() => table.close(Infinity))],
      GET_WORKSPACE_LIST: [0, () => [workspace ? [WORKSPACE] : []]],
      GET_TARGET_POSE_FROM_REL: [
        5,
        (name: string, height: number, u: number, v: number, turn: number) => {
          this.#checkWorkspace(name);
          const [x, y] = [AREA.far + v * (AREA.near - AREA.far), AREA.left + u * (AREA.right - AREA.left)];
          const z = AREA.z + height + (this.tipIsPose ? 0 : TOOL_LENGTH);
          return [firmware === '5.5' ? [x, y, z, Math.PI, 0, -turn] : [x, y, z, 0, Math.PI / 2, -turn]];
        },
      ],
      DETECT_OBJECT: [
        3,
        (name: string, shape: string, colour: string) => {
          this.#checkWorkspace(name);
          const [found, ...rest] = this.#detect(shape, colour);
          return [flag(found), ...rest];
        },
      ],
      GET_IMAGE_COMPRESSED: [0, () => this.camera.shoot(this.#inView())],
      GET_CAMERA_INTRINSICS: [0, () => this.camera.intrinsics],
    };
  }

  #set(change: Partial<NiryoBrain>): [] {
    Object.assign(this, change);
    return [];
  }

  #hardware(flag: (value: boolean) => unknown): unknown[] {
    const motors = [...this.#body.model.joints.map(({ name }) => name), this.signature];
    const each = (value: unknown): unknown[] => motors.map(() => value);
    const lists = [motors, each('simulated'), each(35), each(12), each(0)];
    return [50, this.model, flag(true), "''", flag(!this.calibrated), flag(false), ...lists];
  }

  async #calibrate(): Promise<[]> {
    if (!this.calibrated) this.calibrated = await this.#body.follow([this.#body.model.poses.home], 4);
    return [];
  }

  /** Until the tool's centre point is switched on, a pose means the flange. */
  #shifted(pose: Pose, direction: 1 | -1): Pose {
    const [[x, y, z]] = frameOf(pose).rotation;
    const by = this.tipIsPose ? 0 : direction * TOOL_LENGTH;
    return { ...pose, x: pose.x + x * by, y: pose.y + y * by, z: pose.z + z * by };
  }

  #moveTo(pose: Pose, isLine: boolean): Promise<[]> {
    const { model, joints, tip } = this.#body;
    const target = frameOf(this.#shifted(pose, 1));
    if (isLine) return this.#move(traceLine(model, joints, frameOf(tip), target));
    const solved = model.solve(target, joints);
    return this.#move(solved && [solved]);
  }

  async #move(path: Joints[] | undefined): Promise<[]> {
    if (this.collided)
      throw new Error('clear_collision_detected() must be called before attempting a new move command');
    const { model, joints } = this.#body;
    const canMove = path?.every((each) => !beyondLimits(model.joints, each)) && this.calibrated && !this.isJogging;
    const seconds = largestChange(joints, path?.at(-1) ?? joints) / ((TOP_SPEED_RAD_S * this.speedPercent) / 100);
    const hasArrived = canMove && (await this.#body.follow(path ?? [], Math.max(0.2, seconds)));
    if (this.collided) throw new Error('Command has been aborted due to a collision or a motor not able to follow');
    // From firmware 5 on, a move that was refused or stopped is answered like one that went well.
    if (hasArrived || !/^[34]/.test(this.#options.firmware)) return [];
    throw new Error('Error Code : -230\nMessage : The move was not completed');
  }

  async #useTool(act: () => unknown): Promise<[]> {
    await this.#body.run('tool', 0.4, () => {});
    if (this.tool !== 'NONE') act();
    return [];
  }

  #checkWorkspace(name: string): void {
    if (name !== WORKSPACE || !this.#options.workspace) throw new Error(`Workspace ${name} does not exist`);
  }

  /** The markers are in view only from high up. */
  #inView(): Body['table']['things'] | undefined {
    const { tip, table } = this.#body;
    return tip.z > 0.2 && tip.pitch > 1.2 ? table.things.filter((thing) => thing !== table.held) : undefined;
  }

  #detect(shape: string, colour: string): [boolean, ...unknown[]] {
    const things = this.#inView() ?? [];
    for (const thing of things) {
      const [u, v] = [(thing.y - AREA.left) / (AREA.right - AREA.left), (thing.x - AREA.far) / (AREA.near - AREA.far)];
      const isHidden = things.some(({ x, y, z }) => z > thing.z && Math.hypot(x - thing.x, y - thing.y) < 0.01);
      const isWanted = [thing.shape, 'ANY'].includes(shape) && [thing.colour, 'ANY'].includes(colour);
      if (thing.shape !== 'OTHER' && isWanted && !isHidden && Math.min(u, v) >= 0 && Math.max(u, v) <= 1)
        return [true, u, v, -thing.yaw, thing.shape, thing.colour];
    }
    return [false, 0, 0, 0, '', ''];
  }
}
