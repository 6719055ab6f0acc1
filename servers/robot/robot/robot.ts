import { hash } from 'node:crypto';
import { join } from 'node:path';
import type { DeviceState } from '../../kit/device-state.ts';
import { Failure } from '../../kit/failure.ts';
import type { Device } from '../../kit/fleet.ts';
import type { DeviceConfig } from '../../kit/manifest.ts';
import { type CallContext, checkMayAct } from '../../kit/results.ts';
import type { Arm, Reading, Survey } from '../arms/arm.ts';
import { createArm } from '../arms/create-arm.ts';
import { linkLost, mishap, refusal } from '../failures.ts';
import { perform, stopped } from '../motion/perform.ts';
import type { Plan } from '../motion/plan.ts';
import type { Situation } from '../motion/situation.ts';
import type { Preferences } from '../settings.ts';
import { Scene } from '../table/scene.ts';
import { typedWorkspace } from '../table/workspace.ts';
import { Eyes } from '../vision/eyes.ts';
import { endsWithin, ignore } from '../waiting.ts';
import { Connection } from './connection.ts';
import { StateView } from './state-view.ts';
import { Turns } from './turns.ts';

/** A move is announced this often. */
const NEWS_MS = 100;
const HALT_MS = 5000;
/** The hub ends a server that takes much longer than this to leave. */
const LAST_HALT_MS = 2000;

/** A call's time with the arm. */
export interface Turn {
  situation: Situation;
  signal: AbortSignal;
  perform(plan: Plan): Promise<void>;
  /** Comes before any motion that is not a plan. */
  beginMoving(): void;
}

/** One paired arm, with its table. Every motion goes through `use`. */
export class Robot implements Device {
  readonly config: DeviceConfig;
  readonly arm: Arm;
  readonly preferences: Preferences;
  readonly scene: Scene;
  readonly eyes: Eyes;
  readonly #connection: Connection;
  readonly #turns = new Turns();
  readonly #view = new StateView();
  #latest: { reading: Reading; at: number } | undefined;
  #shown: { plan: Plan; isPreview: boolean } | undefined;
  #onChange: () => void = ignore;
  #news: NodeJS.Timeout | undefined;
  #started: Promise<void> = Promise.resolve();

  constructor(config: DeviceConfig, dataFolder: string) {
    this.config = config;
    ({ arm: this.arm, preferences: this.preferences } = createArm(config, {
      reading: (reading) => {
        this.#latest = { reading, at: Date.now() };
        this.#changed();
      },
      lost: () => this.#connection.lost(),
    }));
    this.scene = new Scene(join(dataFolder, `arm-${hash('sha256', config.id).slice(0, 16)}.json`));
    this.eyes = new Eyes(this.arm, this.scene, this.preferences);
    this.#connection = new Connection(this.arm, config.name, () => this.#changed());
  }

  start(onChange: () => void): void {
    this.#onChange = onChange;
    this.#started = this.#connection.connect();
  }

  started(): Promise<void> {
    return this.#started;
  }

  async stop(): Promise<void> {
    await endsWithin(LAST_HALT_MS, this.#turns.abortAll());
    this.#connection.stop();
    clearTimeout(this.#news);
  }

  get isMoving(): boolean {
    return this.#turns.isMoving;
  }

  state(): DeviceState {
    const { survey, problem } = this.#connection;
    const lastSeen = this.#latest ? new Date(this.#latest.at).toISOString() : null;
    if (!survey || !this.#latest) {
      const summary = problem ? 'Offline' : 'Connecting';
      return { online: false, lastSeen, problem: problem?.message ?? null, summary, readings: [], status: null };
    }
    const situation = this.#situation(survey, this.#latest.reading);
    const doing = { isMoving: this.isMoving, shown: this.#shown, eyes: this.eyes };
    return { online: true, lastSeen, problem: null, ...this.#view.of(situation, doing) };
  }

  refresh(): Promise<Survey> {
    return this.#connection.refresh();
  }

  /** Reads the arm without waiting for a move to end. */
  async observe(): Promise<Situation> {
    await this.#connection.require();
    const survey = this.isMoving ? this.#connection.survey : await this.refresh();
    const reading = await this.arm.read();
    if (!survey) throw linkLost();
    if (reading) return this.#situation(survey, reading);
    throw refusal(
      'ARM_BUSY',
      'The arm is moving, and cannot be read meanwhile without its rosbridge.',
      'Wait for the move to end.',
    );
  }

  /** Has the arm alone for `work`, with a fresh reading of it. */
  async use<Value>(context: CallContext, work: (turn: Turn) => Value | Promise<Value>): Promise<Value> {
    try {
      return await this.#turns.take(context.signal, async (signal) => work(await this.#turn(context, signal)));
    } catch (error) {
      throw !(error instanceof Failure) && (error as Error | undefined)?.name === 'AbortError' ? stopped() : error;
    } finally {
      if (!this.isMoving && !this.#shown?.isPreview) this.#shown = undefined;
      this.#changed();
    }
  }

  preview(plan: Plan): void {
    this.#shown = { plan, isPreview: true };
  }

  /** Ends the call that has the arm, and halts it. Resolves, with whether it was moving, once it is still. */
  async halt(): Promise<boolean> {
    const wasMoving = this.isMoving;
    const ended = this.#turns.abortAll();
    const wasTold = await this.arm.halt();
    if (!(await endsWithin(HALT_MS, ended)))
      throw mishap(
        'STOP_UNCONFIRMED',
        'The arm was told to stop, and has not confirmed it.',
        'Cut its power if it still moves.',
      );
    if (!wasTold && !this.#connection.survey) throw this.#connection.offline();
    return wasMoving;
  }

  async #turn(context: CallContext, signal: AbortSignal): Promise<Turn> {
    const situation = await this.observe();
    if (this.scene.held && situation.reading.holds === false) {
      this.scene.hold(null);
      this.scene.doubt();
    }
    const beginMoving = (): void => {
      signal.throwIfAborted();
      checkMayAct(context);
      this.#turns.beginMoving();
      this.#changed();
    };
    return {
      situation,
      signal,
      beginMoving,
      perform: (plan) => {
        beginMoving();
        this.#shown = { plan, isPreview: false };
        return perform(this.arm, plan, context.steps, signal);
      },
    };
  }

  #situation(survey: Survey, reading: Reading): Situation {
    const { preferences, scene } = this;
    const typed = typedWorkspace(preferences);
    return { ...survey, workspaces: [...survey.workspaces, ...(typed ? [typed] : [])], reading, preferences, scene };
  }

  #changed(): void {
    this.#news ??= setTimeout(() => {
      this.#news = undefined;
      this.#onChange();
    }, NEWS_MS);
  }
}
