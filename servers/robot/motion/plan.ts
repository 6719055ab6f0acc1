import { Failure } from '../../kit/failure.ts';
import type { Move, Reading } from '../arms/arm.ts';
import { forward, type Joints, tipOf, withinLimits } from '../arms/model.ts';
import { traceArc, traceLine } from '../arms/paths.ts';
import { refusal } from '../failures.ts';
import { frameOf, type Pose } from '../geometry/space.ts';
import type { Held } from '../table/scene.ts';
import { contains } from '../table/workspace.ts';
import { checkHasTool, checkJoints, checkMove, checkReady, checkSpeed, type Surroundings } from './guardrails.ts';
import { type Situation, tableHeight } from './situation.ts';

/** Between the tallest object and whatever passes over it. */
const HEADROOM_M = 0.03;

export interface Effects {
  /** Records what the step did. For a grip, it is told whether something is held, if the arm can tell. */
  done?(holds: boolean | null): void;
  /** Records what the step may have done. */
  failed?(): void;
}

export type Step = Effects & { name: string } & ({ move: Move } | { close: boolean });

/** The steps of one call. Each is checked as it is added, so a whole plan has passed before any of it runs. */
export class Plan {
  readonly situation: Situation;
  readonly steps: Step[] = [];
  readonly speedPercent: number;
  readonly start: Reading;
  /** Where the arm will be after the steps so far. */
  at: Reading;
  surroundings: Surroundings;

  constructor(situation: Situation, speedPercent?: number) {
    checkReady(situation);
    const { reading, scene } = situation;
    this.situation = situation;
    this.speedPercent = checkSpeed(situation, speedPercent);
    this.start = reading;
    this.at = reading;
    this.surroundings = { objects: scene.objects, isOpen: scene.gripper === 'open', load: loadOf(scene.held) };
  }

  /** Where the tip clears every object, with what it holds. */
  get safeHeight(): number {
    const { objects, load } = this.surroundings;
    const tallest = this.situation.preferences.objectHeightM + Math.max(0, ...objects.map(({ z }) => z));
    return tableHeight(this.situation) + tallest + HEADROOM_M + (load?.hang ?? 0);
  }

  /** In a straight line if the arm can follow one, and otherwise in an arc. */
  move(name: string, target: Pose | Joints, lowest = -Infinity): void {
    const add = (move: Move): void => {
      checkMove(this.situation, this.at, move, this.surroundings);
      const floor = Math.min(lowest, this.at.tip.z, move.to.tip.z) - HEADROOM_M / 2;
      if (move.samples.some((angles) => forward(this.situation.model, angles).tip.position[2] < floor))
        throw refusal('TOO_LOW', 'The way there would dip among the objects.', 'Raise the arm first.');
      this.#add({ name, move });
    };
    if (!('x' in target)) add(this.#arc('joints', { joints: target, tip: tipOf(this.situation.model, target) }));
    else {
      const to = this.solve(target);
      const straight = (): void => add(this.#line(target));
      // An arm may plan an arc in its own way, so none begins or ends among the objects.
      if (Math.min(this.at.tip.z, target.z) < this.safeHeight - HEADROOM_M) straight();
      else this.#either(straight, () => add(this.#arc('arc', to)));
    }
  }

  /** Rises first, and stays above the objects all the way. */
  travel(name: string, target: Pose | Joints): void {
    const { safeHeight, at } = this;
    const { model, workspaces, scene } = this.situation;
    const across = (): void => this.move(name, target, safeHeight);
    const goal = 'x' in target ? target : tipOf(model, target);
    const acrossAndDown = (): void => {
      this.move(`${name}, above the objects`, { ...goal, z: safeHeight }, safeHeight);
      this.move(name, goal);
    };
    const isUnseen = workspaces.some((each) => contains(each, goal) && !scene.isFresh(each.id));
    const maySink = goal.z < safeHeight - HEADROOM_M && !isUnseen;
    const onward = maySink ? () => this.#either(across, acrossAndDown) : across;
    const riseWith = (pitch: number) => (): void => {
      if (pitch !== at.tip.pitch) this.move('Stand the tool up', { ...at.tip, z: at.tip.z + HEADROOM_M / 4, pitch });
      this.move('Rise to a safe height', { ...at.tip, z: safeHeight, pitch });
      onward();
    };
    // A folded arm may have no room to rise straight up, or only if it first stands its tool up.
    if (at.tip.z < safeHeight - HEADROOM_M / 4)
      this.#either(riseWith(at.tip.pitch), () => this.#either(riseWith(Math.PI / 2), across));
    else onward();
  }

  /** A straight move down to an object, along with it, or up from it. */
  touch(name: string, target: Pose, effects: Effects = {}): void {
    checkJoints(this.situation.model, this.solve(target).joints);
    const move = this.#line(target);
    checkMove(this.situation, this.at, move);
    this.#add({ name, move, ...effects });
  }

  grip(name: string, close: boolean, effects: Effects = {}): void {
    checkHasTool(this.situation);
    this.steps.push({ name, close, ...effects });
    this.surroundings = { ...this.surroundings, isOpen: !close };
  }

  solve(tip: Pose): Reading {
    const { model } = this.situation;
    const joints = model.solve(frameOf(tip), this.at.joints);
    if (joints) return { joints, tip };
    const place = [tip.x, tip.y, tip.z].map((value) => value.toFixed(3)).join(', ');
    throw refusal(
      'OUT_OF_REACH',
      `The arm cannot reach [${place}] with its tool at that angle.`,
      `Choose a nearer target, in metres.${model.choosesYaw ? '' : ' Unless its tool points straight down, this arm cannot choose a yaw.'}`,
    );
  }

  #line(tip: Pose): Move {
    const samples = traceLine(this.situation.model, this.at.joints, frameOf(this.at.tip), frameOf(tip));
    const joints = samples?.at(-1);
    if (samples && joints) return { path: 'line', to: { joints, tip }, samples };
    throw refusal(
      'OUT_OF_REACH',
      'The arm cannot get there in a straight line.',
      'Choose a target nearer the middle of its reach.',
    );
  }

  #arc(path: Move['path'], to: Reading): Move {
    const { model } = this.situation;
    checkJoints(model, to.joints);
    return { path, to, samples: traceArc(withinLimits(model.joints, this.at.joints), to.joints) };
  }

  #add(step: Step & { move: Move }): void {
    this.steps.push(step);
    this.at = step.move.to;
  }

  /** Falls back on `second` if `first` is refused. */
  #either(first: () => void, second: () => void): void {
    const [count, at] = [this.steps.length, this.at];
    try {
      first();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      [this.steps.length, this.at] = [count, at];
      second();
    }
  }
}

export function loadOf(held: Held | null): Surroundings['load'] {
  if (!held) return undefined;
  const { sides, grip } = held.object;
  return { hang: held.gripHeight, radius: Math.hypot(sides.x, sides.y) / 2 + Math.hypot(grip.x, grip.y) };
}
