import { z } from 'zod';
import type { Address } from '../../../kit/device-kind.ts';
import { Failure } from '../../../kit/failure.ts';
import { linkLost, mishap, refusal, unknownOutcome } from '../../failures.ts';
import { gapBetween } from '../../geometry/space.ts';
import { endsWithin, ignore } from '../../waiting.ts';
import type { Arm, ArmEvents, Lens, Move, Reading, Survey } from '../arm.ts';
import { notArrived } from '../arrival.ts';
import { type ArmModel, largestChange, tipOf } from '../model.ts';
import { Rosbridge, readJointState } from '../rosbridge.ts';
import { Integer, type Parameter, type Reply } from './codec.ts';
import { Dialect } from './dialect.ts';
import { ned2 } from './kinematics.ts';
import { Link } from './link.ts';
import { Angles, FlatPose, failureOf, Intrinsics, valuesOf, wantsParameters } from './replies.ts';
import { checkModel, niryoDetector, readCollision, readHardware, readTool, surveyNiryo } from './survey.ts';

const MOTION_MS = 120_000;
const STOP_SERVICE = '/niryo_robot_arm_commander/stop_command';
const STOP_AGAIN_MS = 100;
const TOLERANCE = { radians: 0.05, joint: 0.02 };
/** Speed, then peak and holding torque in percent. Closing at full torque can overload the gripper. */
const GRIP = { OPEN_GRIPPER: [500, 80, 30], CLOSE_GRIPPER: [500, 50, 20] };

/** A Ned2. Its TCP port can neither stop a move nor be read during one, so rosbridge does both. */
export class Niryo implements Arm {
  readonly detector = niryoDetector(() => this.#connected());
  readonly #address: Address;
  readonly #events: ArmEvents;
  #rosbridgePort: number;
  #link: Link | undefined;
  #bridge: Rosbridge | undefined;
  #dialling: Promise<Rosbridge | undefined> | undefined;
  #model: ArmModel = ned2(0);
  /** Unset until the arm has scanned for its tool on this connection. */
  #tool: string | undefined;
  #live: Reading | undefined;
  #isMoving = false;
  #dialect = new Dialect();

  constructor(address: Address, rosbridgePort: number, events: ArmEvents) {
    this.#address = address;
    this.#rosbridgePort = rosbridgePort;
    this.#events = events;
  }

  async connect(): Promise<void> {
    const link: Link = await Link.open(this.#address, () => this.#link === link && this.#events.lost());
    [this.#link, this.#tool, this.#dialect] = [link, undefined, new Dialect()];
    // A second client is accepted and not served, and what it sent runs later. So the first request is a harmless one.
    const { model, simulatedRosbridgePort } = await readHardware(link);
    checkModel(model);
    // Firmware before 5.5 refuses this, which does no harm.
    await link.send('HANDSHAKE', ['1.2.4']);
    this.#rosbridgePort = simulatedRosbridgePort ?? this.#rosbridgePort;
    await this.#dial();
  }

  async survey({ prepare }: { prepare: boolean }): Promise<Survey> {
    const link = this.#connected();
    void this.#dial();
    let tool = await readTool(link);
    if (prepare) {
      if (tool !== this.#tool || tool === 'NONE') {
        // With no tool to find, the scan is refused.
        await link.send('UPDATE_TOOL');
        tool = await readTool(link);
        this.#tool = tool;
      }
      // From here on a pose means the tool's tip. Otherwise every height is out by a tool's length.
      if (tool !== 'NONE') await this.#ask('ENABLE_TCP', [true]);
    }
    const survey = await surveyNiryo(link, tool);
    this.#model = survey.model;
    return { ...survey, canInterrupt: this.#bridge?.isOpen === true };
  }

  async read(): Promise<Reading | undefined> {
    if (!this.#isMoving) return this.#readBack();
    return this.#bridge?.isOpen ? this.#live : undefined;
  }

  async move(move: Move, speedPercent: number, signal: AbortSignal): Promise<Reading> {
    await this.#ask('SET_ARM_MAX_VELOCITY', [new Integer(speedPercent)]);
    const before = await this.#readBack();
    const link = this.#connected();
    const sent = this.#dialect.move(move, (command, values) => link.send(command, values, { ms: MOTION_MS, signal }));
    const reply = await this.#whileMoving(sent, signal);
    const reading = await this.#readBack().catch(lostTrack);
    signal.throwIfAborted();
    if (!reply.ok) throw failureOf(reply);
    // Most firmware answers OK to a move that it refused or gave up.
    const missBy = ({ joints, tip }: Reading): number => {
      if (move.path === 'joints') return largestChange(joints, move.to.joints) / TOLERANCE.joint;
      const { metres, radians } = gapBetween(tip, move.to.tip);
      return Math.max(metres / this.#model.accuracyM, radians / TOLERANCE.radians);
    };
    const hasStayed = missBy(before) > 0.25 && missBy(reading) > missBy(before) * 0.9;
    if (missBy(reading) > 1 || hasStayed) throw notArrived(reading, move, hasStayed);
    return reading;
  }

  async grip(close: boolean, signal: AbortSignal): Promise<null> {
    const send = (command: string, values: number[]): Promise<Reply> =>
      this.#connected()
        .send(
          command,
          values.map((value) => new Integer(value)),
          { signal },
        )
        .catch(lostTrack);
    const command = close ? 'CLOSE_GRIPPER' : 'OPEN_GRIPPER';
    let reply = this.#tool?.startsWith('GRIPPER')
      ? await send(command, GRIP[command])
      : await send(close ? 'GRASP_WITH_TOOL' : 'RELEASE_WITH_TOOL', []);
    // Firmware 3.2 takes the speed alone.
    if (wantsParameters(reply, 1)) reply = await send(command, GRIP[command].slice(0, 1));
    if (!reply.ok) throw failureOf(reply);
    return null;
  }

  async halt(): Promise<boolean> {
    const bridge = await this.#dial();
    // A bridge that does not answer is dialled afresh the next time.
    const answer = await bridge?.call(STOP_SERVICE, {}, z.object({})).catch(() => bridge.close());
    if (!answer && this.#isMoving)
      throw refusal(
        'CANNOT_INTERRUPT',
        "The arm's rosbridge does not answer, so the move under way goes on to its end. No later step will run.",
        "If it must stop sooner, use the arm's own emergency stop.",
      );
    return answer !== undefined;
  }

  async calibrate(): Promise<void> {
    this.#isMoving = true;
    try {
      const reply = await this.#connected()
        .send('CALIBRATE', ['AUTO'], { ms: MOTION_MS })
        .catch(() => Promise.reject(calibrationStuck()));
      if (!reply.ok) throw failureOf(reply);
    } finally {
      this.#isMoving = false;
    }
  }

  async clearFault(): Promise<string> {
    const link = this.#connected();
    if ((await readCollision(link)) === undefined)
      throw refusal(
        'UNSUPPORTED',
        'Firmware before 5.5 has no command that clears a collision.',
        'If the arm refuses to move, restart it.',
      );
    await this.#ask('CLEAR_COLLISION_DETECTED', []);
    if (!(await readCollision(link))) return 'The collision flag is clear.';
    throw refusal('COLLISION', 'The collision flag is still set.', 'Free the arm, and try again.');
  }

  async photograph(): Promise<{ jpeg: Buffer; lens?: Lens }> {
    const link = this.#connected();
    const { ok, payload } = await link.send('GET_IMAGE_COMPRESSED');
    if (!ok) throw refusal('NO_CAMERA', "The arm's camera has sent no image.", 'Check that it is plugged in.');
    // Firmware 5.6.0 cannot give its lens.
    return { jpeg: payload, lens: Intrinsics.safeParse((await link.send('GET_CAMERA_INTRINSICS')).values).data };
  }

  close(): void {
    this.#link?.close();
    this.#link = undefined;
    this.#bridge?.close();
    void this.#dialling?.then((bridge) => bridge?.close());
  }

  #connected(): Link {
    if (this.#link) return this.#link;
    throw linkLost();
  }

  async #ask(command: string, parameters: Parameter[]): Promise<void> {
    valuesOf(await this.#connected().send(command, parameters), z.unknown());
  }

  async #readBack(): Promise<Reading> {
    const link = this.#connected();
    const [joints, tip] = await Promise.all([link.send('GET_JOINTS'), link.send('GET_POSE')]);
    this.#live = { joints: valuesOf(joints, Angles), tip: valuesOf(tip, FlatPose) };
    this.#events.reading(this.#live);
    return this.#live;
  }

  /** A stop can overtake the move on their two connections, so it is repeated until the move has answered. */
  async #whileMoving(reply: Promise<Reply>, signal: AbortSignal): Promise<Reply> {
    const insist = async (): Promise<void> => {
      do await this.halt().catch(ignore);
      while (!(await endsWithin(STOP_AGAIN_MS, reply)));
    };
    this.#isMoving = true;
    signal.addEventListener('abort', insist);
    try {
      return await reply;
    } catch (error) {
      // Losing the connection does not end the move.
      if (error instanceof Failure) await this.halt().catch(ignore);
      return lostTrack(error);
    } finally {
      this.#isMoving = false;
      signal.removeEventListener('abort', insist);
    }
  }

  async #dial(): Promise<Rosbridge | undefined> {
    if (this.#bridge?.isOpen) return this.#bridge;
    this.#dialling ??= Rosbridge.open({ host: this.#address.host, port: this.#rosbridgePort })
      .then((bridge) => {
        bridge.subscribe('/joint_states', 'sensor_msgs/JointState', (message) => this.#follow(message), 100);
        this.#bridge = bridge;
        return bridge;
      }, ignore)
      .finally(() => {
        this.#dialling = undefined;
      });
    return this.#dialling;
  }

  #follow(message: unknown): void {
    const names = this.#model.joints.map(({ name }) => name);
    const state = this.#isMoving ? readJointState(message, names) : undefined;
    if (!state) return;
    this.#live = { joints: state.angles, tip: tipOf(this.#model, state.angles) };
    this.#events.reading(this.#live);
  }
}

function lostTrack(error: unknown): never {
  throw error instanceof Failure ? unknownOutcome('The arm stopped answering midway.') : error;
}

function calibrationStuck(): Failure {
  return mishap(
    'CALIBRATION_UNFINISHED',
    'The arm did not report the end of its calibration, which cannot be cancelled from here.',
    'Have the user switch the arm off and check its belts.',
  );
}
