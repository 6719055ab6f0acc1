import { EventEmitter } from 'node:events';
import { type Joints, largestChange } from '../model.ts';

const SILENCE_MS = 5000;
const STILL_S = 0.3;
/** A command gets no answer, so only time tells that it was ignored. */
const IGNORED = { ms: 1500, states: 10, seconds: 1 };

export interface JointState {
  arm: Joints;
  /** Metres from the gripper's middle. */
  finger: number;
  /** On the arm's own clock, which network delays do not bend. */
  seconds: number;
}

export interface Watch {
  values(state: JointState): Joints;
  /** A smaller change is jitter. */
  jitter: number;
  hasArrived(values: Joints): boolean;
  /** On the arm's clock. */
  patienceS: number;
}

export type Ending = 'arrived' | 'settled' | 'stayed' | 'overdue' | 'lost' | 'aborted';

/** The stream of joint states, which is a WidowX's only word on what became of a command. */
export class JointFeed extends EventEmitter<{ state: [JointState]; lost: [] }> {
  latest: JointState | undefined;
  #changedAt = -Infinity;
  #silence: NodeJS.Timeout | undefined;
  #last = { stamp: 0, at: performance.now(), seconds: 0 };

  get isMoving(): boolean {
    return (this.latest?.seconds ?? 0) - this.#changedAt < STILL_S;
  }

  push(stamped: JointState): void {
    const state = { ...stamped, seconds: this.#timeAt(stamped.seconds) };
    if (this.latest && largestChange(this.latest.arm, state.arm) > 0.002) this.#changedAt = state.seconds;
    this.latest = state;
    this.expect();
    this.emit('state', state);
  }

  end(): void {
    clearTimeout(this.#silence);
    this.latest = undefined;
    this.emit('lost');
  }

  /** Follows a command that has just been sent. */
  watch({ values, jitter, hasArrived, patienceS }: Watch, signal?: AbortSignal): Promise<Ending> {
    const first = this.latest;
    if (!first) return Promise.resolve('lost');
    const began = performance.now();
    let [anchor, states] = [first, 0];
    return new Promise((resolve) => {
      const finish = (ending: Ending): void => {
        this.off('state', judge).off('lost', onLost);
        signal?.removeEventListener('abort', onAbort);
        resolve(ending);
      };
      const [onLost, onAbort] = [() => finish('lost'), () => finish('aborted')];
      const judge = (state: JointState): void => {
        states++;
        if (largestChange(values(anchor), values(state)) > jitter) anchor = state;
        const stillS = state.seconds - anchor.seconds;
        const isIgnored = states > IGNORED.states && stillS > IGNORED.seconds && performance.now() - began > IGNORED.ms;
        if (hasArrived(values(state))) finish('arrived');
        else if (anchor !== first && stillS > STILL_S) finish('settled');
        else if (anchor === first && isIgnored) finish('stayed');
        else if (state.seconds - first.seconds > patienceS) finish('overdue');
      };
      this.on('state', judge).on('lost', onLost);
      signal?.addEventListener('abort', onAbort);
    });
  }

  /** The feed ends unless a state comes soon. */
  expect(): void {
    clearTimeout(this.#silence);
    this.#silence = setTimeout(() => this.end(), SILENCE_MS);
  }

  /** Where the arm's clock stands still or is set back, ours fills in. Otherwise no wait would ever end. */
  #timeAt(stamp: number): number {
    const [last, at] = [this.#last, performance.now()];
    const passed = stamp > last.stamp ? stamp - last.stamp : (at - last.at) / 1000;
    this.#last = { stamp, at, seconds: last.seconds + passed };
    return this.#last.seconds;
  }
}
