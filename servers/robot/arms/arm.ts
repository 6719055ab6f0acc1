import type { Failure } from '../../kit/failure.ts';
import type { Point } from '../geometry/plane.ts';
import type { Pose } from '../geometry/space.ts';
import type { Preferences } from '../settings.ts';
import type { Workspace } from '../table/workspace.ts';
import type { ArmModel, Joints } from './model.ts';

export interface Reading {
  joints: Joints;
  tip: Pose;
  /** Whether something is between the fingers, from an arm that can tell. */
  holds?: boolean;
}

/** What an arm says of itself. */
export interface Survey {
  model: ArmModel;
  /** Null with none fitted. `widestM` is null for a tool that lifts from above, such as a vacuum pump. */
  tool: { name: string; widestM: number | null } | null;
  /** Those that were taught to it. */
  workspaces: Workspace[];
  /** Null for an arm that needs no calibration. */
  calibrated: boolean | null;
  /** Why it must not move now. */
  fault?: Failure;
  /** False while a move under way cannot be interrupted. */
  canInterrupt: boolean;
  isSimulated: boolean;
}

export interface Move {
  /** A `line` keeps the tip straight. An `arc` turns the joints evenly, to a pose, and `joints` does so to angles. */
  path: 'line' | 'arc' | 'joints';
  to: Reading;
  /** The way there in close samples, each of which has been checked. */
  samples: readonly Joints[];
}

/** A camera's focal lengths and centre in pixels, and its distortion as k1, k2, p1, p2 and k3. */
export interface Lens {
  fx: number;
  fy: number;
  cx: number;
  cy: number;
  distortion: readonly number[];
}

export interface OwnDetector {
  source: 'arm' | 'simulator';
  labels: readonly string[];
  covers(workspace: Workspace, preferences: Preferences): boolean;
  /** Without `sides`, a size is assumed. */
  detect(workspace: Workspace): Promise<(Point & { label: string; yaw: number; sides?: Point })[]>;
  /** What a model should know of a result with this many objects. */
  note(count: number): string;
}

export interface ArmEvents {
  reading(reading: Reading): void;
  lost(): void;
}

/**
 * All that the rest of the server knows of a make of arm. It checks nothing but its own outcomes, and rejects with a
 * `Failure`. Its caller starts one motion at a time.
 */
export interface Arm {
  readonly detector?: OwnDetector;
  /** Moves nothing and changes nothing. */
  connect(): Promise<void>;
  /** With `prepare`, it first sets up whatever motion relies on. Neither way moves the arm. */
  survey(options: { prepare: boolean }): Promise<Survey>;
  /** Undefined during a move of an arm that cannot be read then. */
  read(): Promise<Reading | undefined>;
  /** Resolves with what was read back at the target. If `signal` aborts, it halts, and rejects once the arm is still. */
  move(move: Move, speedPercent: number, signal: AbortSignal): Promise<Reading>;
  /** Whether something is between the fingers, or null if the arm cannot tell. */
  grip(close: boolean, signal: AbortSignal): Promise<boolean | null>;
  /** May be called at any time, and waits for nothing that is under way. False if the arm could not be told. */
  halt(): Promise<boolean>;
  /** Only for an arm whose survey says that it is not calibrated. */
  calibrate?(): Promise<void>;
  /** Says what it did. */
  clearFault(): Promise<string>;
  photograph(): Promise<{ jpeg: Buffer; lens?: Lens }>;
  close(): void;
}
