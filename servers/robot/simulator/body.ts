import { EventEmitter } from 'node:events';
import { type ArmModel, blend, type Joints, tipOf } from '../arms/model.ts';
import type { Pose } from '../geometry/space.ts';
import { Table } from './table.ts';

const TICK_S = 0.04;
const PHYSICS_STEP_S = 0.02;

interface Activity {
  seconds: number;
  elapsed: number;
  progress(share: number): void;
  end(isComplete: boolean): void;
}

/** A simulated arm over its table, with a clock of its own. */
export class Body extends EventEmitter<{ tick: []; command: [Joints] }> {
  readonly table = new Table();
  readonly model: ArmModel;
  joints: Joints;
  /** Simulated seconds for each real one while something moves. From 1000 on, a move ends at once. */
  timeScale: number;
  /** Simulated Unix time. */
  seconds = Date.now() / 1000;
  readonly #activities = new Map<'arm' | 'tool', Activity>();
  readonly #timer = setInterval(() => this.#tick(), TICK_S * 1000);

  constructor(model: ArmModel, joints: Joints, timeScale: number) {
    super();
    this.model = model;
    this.joints = joints;
    this.timeScale = timeScale;
    this.table.touch(this.tip);
  }

  get tip(): Pose {
    return tipOf(this.model, this.joints);
  }

  get isMoving(): boolean {
    return this.#activities.has('arm');
  }

  /** Passes evenly through the waypoints, in place of any move under way. Resolves with whether it got to the end. */
  follow(waypoints: readonly Joints[], seconds: number): Promise<boolean> {
    const path = [this.joints, ...waypoints];
    this.emit('command', path.at(-1) ?? []);
    return this.run('arm', seconds, (share) => {
      const at = Math.min(Math.floor(share * waypoints.length), waypoints.length - 1);
      this.joints = blend(path[at] ?? [], path[at + 1] ?? [], share * waypoints.length - at);
      this.table.touch(this.tip);
    });
  }

  run(part: 'arm' | 'tool', seconds: number, progress: Activity['progress']): Promise<boolean> {
    this.halt(part);
    if (this.timeScale >= 1000) setImmediate(() => this.#tick());
    return new Promise((end) => this.#activities.set(part, { seconds, elapsed: 0, progress, end }));
  }

  halt(part: 'arm' | 'tool'): void {
    this.#activities.get(part)?.end(false);
    this.#activities.delete(part);
  }

  stop(): void {
    clearInterval(this.#timer);
    this.halt('arm');
    this.halt('tool');
  }

  #tick(): void {
    const wasBusy = this.#activities.size > 0;
    if (!wasBusy) this.seconds += TICK_S;
    for (let left = TICK_S * this.timeScale; left > 0 && this.#activities.size > 0; left -= PHYSICS_STEP_S)
      this.#advance(Math.min(left, PHYSICS_STEP_S));
    this.emit('tick');
    if (!wasBusy || this.#activities.size > 0 || this.timeScale <= 1) return;
    // A driver waits to see the arm at rest, and that wait runs fast too.
    this.seconds += 0.5;
    this.emit('tick');
  }

  #advance(seconds: number): void {
    this.seconds += seconds;
    for (const [part, activity] of this.#activities) {
      activity.elapsed += seconds;
      activity.progress(Math.min(1, activity.elapsed / activity.seconds));
      if (activity.elapsed < activity.seconds) continue;
      this.#activities.delete(part);
      activity.end(true);
    }
  }
}
