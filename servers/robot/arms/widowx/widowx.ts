import { z } from 'zod';
import type { Address } from '../../../kit/device-kind.ts';
import type { Failure } from '../../../kit/failure.ts';
import { linkLost, mishap, refusal, unknownOutcome } from '../../failures.ts';
import { length, subtract } from '../../geometry/space.ts';
import { endsWithin, ignore } from '../../waiting.ts';
import type { Arm, ArmEvents, Move, OwnDetector, Reading, Survey } from '../arm.ts';
import { notArrived } from '../arrival.ts';
import { type ArmModel, blend, forward, type Joints, largestChange, tipOf, withinLimits } from '../model.ts';
import { type Info, modelOf, readInfo } from './identify.ts';
import type { JointState } from './joint-feed.ts';
import { openSession, type Session, type WidowXOptions } from './session.ts';

const TOP_SPEED_RAD_S = Math.PI;
const SHORTEST_MOVE_S = 0.3;
/** Under load the arm settles short by up to this. */
const SAG_RAD = 0.05;
const NO_MOVE_RAD = 0.01;
const OFF_LINE_M = 0.001;
/** A bounded effort. A gripper that is sent to a position overloads on a solid object. */
const GRIP_PWM = 250;
/** A millimetre inside the finger's ends. */
const FINGER = { closed: 0.016, open: 0.036 };
const IMAGE_MS = 5000;

/** A WidowX 250 or 250s behind rosbridge. Its driver checks, plans and acknowledges nothing. */
export class WidowX implements Arm {
  readonly #address: Address;
  readonly #options: WidowXOptions;
  readonly #events: ArmEvents;
  #session: Session | undefined;
  #connecting: Promise<void> | undefined;
  #halting: Promise<boolean> | undefined;
  /** In another mode, the numbers of a position would be taken as speeds or currents. */
  #takesPositions = false;
  #isMoving = false;
  /** The last target that it came to rest at, or just short of. */
  #reached: Joints | undefined;

  constructor(address: Address, options: WidowXOptions, events: ArmEvents) {
    this.#address = address;
    this.#options = options;
    this.#events = events;
  }

  /** What pairing saves. */
  get found(): Pick<Session, 'namespace' | 'cameraTopics'> {
    return this.#connected();
  }

  get detector(): OwnDetector | undefined {
    return this.#session?.detector;
  }

  async connect(): Promise<void> {
    if (this.#session?.feed.latest) return;
    this.#connecting ??= this.#open().finally(() => {
      this.#connecting = undefined;
    });
    await this.#connecting;
  }

  async #open(): Promise<void> {
    const session = await openSession(this.#address, this.#options);
    const announce = ({ arm }: JointState): void =>
      this.#events.reading({ joints: arm, tip: tipOf(session.model, arm) });
    session.feed.on('state', announce).once('lost', () => this.#session === session && this.#events.lost());
    if (session.feed.latest) announce(session.feed.latest);
    this.#session = session;
  }

  async survey(): Promise<Survey> {
    const { bridge, namespace, model, isSimulated } = this.#connected();
    const [arm, gripper] = await Promise.all([
      readInfo(bridge, namespace, 'arm'),
      readInfo(bridge, namespace, 'gripper'),
    ]);
    // The driver may have been restarted for another arm.
    if (modelOf(arm, namespace, this.#options.model).title !== model.title) bridge.close();
    this.#takesPositions = arm.mode === 'position';
    const tool = { name: 'gripper', widestM: 0.04 };
    return {
      model,
      tool,
      workspaces: [],
      calibrated: null,
      fault: faultOf(arm, gripper),
      canInterrupt: true,
      isSimulated,
    };
  }

  async read(): Promise<Reading> {
    const { feed, model } = this.#connected();
    if (!feed.latest) throw linkLost();
    const { arm, finger } = feed.latest;
    return { joints: arm, tip: tipOf(model, arm), holds: finger > FINGER.closed && finger < FINGER.open };
  }

  async move(move: Move, speedPercent: number, signal: AbortSignal): Promise<Reading> {
    const { bridge, feed, model, namespace } = this.#connected();
    let from = (await this.read()).joints;
    for (const target of move.path === 'line' ? straightLegs(model, from, move.samples) : [move.to.joints]) {
      const hasArrived = (angles: Joints): boolean => largestChange(angles, target) < 0.0005;
      // No state could confirm such a command, so it might land after the call has ended.
      if (feed.latest && hasArrived(feed.latest.arm)) continue;
      // With its ramps, the peak is 4/3 of the mean speed.
      const meanSpeed = (0.75 * TOP_SPEED_RAD_S * speedPercent) / 100;
      const seconds = Math.max(SHORTEST_MOVE_S, largestChange(from, target) / meanSpeed);
      // A halt shortens the duration, which must not happen to this move.
      await this.#halting?.catch(ignore);
      await this.#setDuration(seconds);
      signal.throwIfAborted();
      this.#isMoving = true;
      bridge.publish(`/${namespace}/commands/joint_group`, { name: 'arm', cmd: target });
      const ending = await feed.watch(
        { values: ({ arm }) => arm, jitter: 0.002, hasArrived, patienceS: seconds + 5 },
        signal,
      );
      const missBy = largestChange(feed.latest?.arm ?? from, target);
      // Sent again to where it has sagged from, it rightly stays still.
      const isRepeat = this.#reached !== undefined && largestChange(this.#reached, target) < NO_MOVE_RAD;
      const mayMissBy = ending === 'settled' || (ending === 'stayed' && isRepeat) ? SAG_RAD : NO_MOVE_RAD;
      const isThere = ['arrived', 'settled', 'stayed'].includes(ending) && missBy < mayMissBy;
      this.#reached = isThere ? target : undefined;
      // An arm that is blocked must not go on straining.
      if (!isThere) await this.halt().catch(ignore);
      this.#isMoving = false;
      signal.throwIfAborted();
      if (ending === 'lost' || ending === 'overdue')
        throw unknownOutcome('The arm did not report the end of its move.');
      if (!isThere) throw notArrived(await this.read(), move, ending === 'stayed');
      from = target;
    }
    return this.read();
  }

  async grip(close: boolean, signal: AbortSignal): Promise<boolean> {
    const { bridge, feed, namespace } = this.#connected();
    const press = (cmd: number): void =>
      bridge.publish(`/${namespace}/commands/joint_single`, { name: 'gripper', cmd });
    const hasArrived = ([at = 0]: Joints): boolean => (close ? at <= FINGER.closed : at >= FINGER.open);
    signal.throwIfAborted();
    press(close ? -GRIP_PWM : GRIP_PWM);
    const ending = await feed.watch(
      { values: ({ finger }) => [finger], jitter: 0.0002, hasArrived, patienceS: 5 },
      signal,
    );
    const isCaught = close && ending !== 'arrived' && (feed.latest?.finger ?? 0) < FINGER.open;
    // The effort stays on only to hold something.
    if (!isCaught || ending === 'aborted') press(0);
    signal.throwIfAborted();
    if (ending === 'lost' || ending === 'overdue') throw unknownOutcome('The gripper did not report that it stopped.');
    if (ending === 'arrived' || isCaught) return isCaught;
    throw mishap(
      'GRIPPER_STUCK',
      `The gripper did not ${close ? 'close' : 'open'}. Its motor may have overloaded.`,
      'Call clear_collision_detected, which restarts that motor.',
    );
  }

  /** There is no stop, so the arm is told to be where it is. */
  halt(): Promise<boolean> {
    this.#halting ??= this.#hold().finally(() => {
      this.#halting = undefined;
    });
    return this.#halting;
  }

  async clearFault(): Promise<string> {
    const { bridge, namespace } = this.#connected();
    // Only the gripper: a joint of the arm would fall while its motor restarts.
    const args = { cmd_type: 'single', name: 'gripper', enable: true, smart_reboot: true };
    await bridge.call(`/${namespace}/reboot_motors`, args, z.unknown());
    return "A WidowX has no collision flag. The gripper's motor was restarted if it had overloaded.";
  }

  async photograph(): Promise<{ jpeg: Buffer }> {
    const { cameraTopic } = this.#options;
    const nextStep = "Have the user set the camera topic on the arm's page in Patchbay.";
    if (!cameraTopic) throw refusal('NO_CAMERA', 'No camera is set for this arm.', nextStep);
    const { promise, resolve } = Promise.withResolvers<unknown>();
    const unsubscribe = this.#connected().bridge.subscribe(cameraTopic, 'sensor_msgs/CompressedImage', resolve);
    const hasCome = await endsWithin(IMAGE_MS, promise);
    unsubscribe();
    const { data: image } = z.object({ data: z.string() }).safeParse(hasCome && (await promise));
    if (!image) throw refusal('NO_CAMERA', `No image came on ${cameraTopic}.`, nextStep);
    return { jpeg: Buffer.from(image.data, 'base64') };
  }

  close(): void {
    const session = this.#session;
    this.#session = undefined;
    session?.bridge.close();
  }

  #connected(): Session {
    if (this.#session) return this.#session;
    throw linkLost();
  }

  async #hold(): Promise<boolean> {
    await this.connect();
    const { bridge, feed, namespace, model } = this.#connected();
    const stay = (): void => {
      const cmd = feed.latest && withinLimits(model.joints, feed.latest.arm);
      if (cmd) bridge.publish(`/${namespace}/commands/joint_group`, { name: 'arm', cmd });
    };
    // At rest it is left alone, since it would sag a little further each time.
    if (this.#takesPositions && (this.#isMoving || feed.isMoving)) {
      stay();
      // On a slow move's ramp it would coast, so it is told again with a short one.
      await this.#setDuration(SHORTEST_MOVE_S);
      stay();
    }
    // Messages are handled in order, so this answer shows that the bridge has them all.
    await readInfo(bridge, namespace, 'arm');
    return true;
  }

  /** A quarter of the time goes to each ramp. The registers outlast a client, so another may have changed them. */
  async #setDuration(seconds: number): Promise<void> {
    const { bridge, namespace } = this.#connected();
    for (const [reg, share] of Object.entries({ Profile_Velocity: 1, Profile_Acceleration: 1 / 4 })) {
      const args = { cmd_type: 'group', name: 'arm', reg, value: Math.ceil(seconds * 1000 * share) };
      await bridge.call(`/${namespace}/set_motor_registers`, args, z.unknown());
    }
  }
}

function faultOf(arm: Info, gripper: Info): Failure | undefined {
  if (arm.mode === 'position' && arm.profile_type === 'time' && gripper.mode === 'pwm') return undefined;
  return refusal(
    'WRONG_MODE',
    `The arm is in mode "${arm.mode}" with profile "${arm.profile_type}", and its gripper in "${gripper.mode}". Its commands would mean something else.`,
    'Restart its driver with the stock modes: position and time for the arm, pwm for the gripper.',
  );
}

/** The fewest samples between which evenly turning joints keep the tip on the line. */
function straightLegs(model: ArmModel, from: Joints, samples: readonly Joints[]): Joints[] {
  const middle = Math.floor(samples.length / 2);
  const [halfway, end] = [samples[middle - 1], samples.at(-1)];
  if (!halfway || !end) return [...samples];
  const at = (angles: Joints): readonly [number, number, number] => forward(model, angles).tip.position;
  const offLine = length(subtract(at(halfway), at(blend(from, end, middle / samples.length))));
  if (offLine < OFF_LINE_M) return [end];
  return [
    ...straightLegs(model, from, samples.slice(0, middle)),
    ...straightLegs(model, halfway, samples.slice(middle)),
  ];
}
