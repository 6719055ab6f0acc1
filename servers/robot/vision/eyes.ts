import { Failure } from '../../kit/failure.ts';
import type { Arm, OwnDetector } from '../arms/arm.ts';
import { refusal } from '../failures.ts';
import { fold } from '../geometry/space.ts';
import type { Preferences } from '../settings.ts';
import { ASSUMED_SHAPE, isStale, type Sighting } from '../table/objects.ts';
import type { Scene } from '../table/scene.ts';
import { type Quad, sizeOf, type Workspace } from '../table/workspace.ts';
import { addLabels, detect, readLabels } from './detector.ts';
import { fromBox, type PixelBox, type View } from './outlines.ts';
import { type Picture, readJpeg, straighten } from './straighten.ts';
import { withStreams } from './streams.ts';

const PIXELS_A_METRE = 2000;
const LONGEST_SIDE_PIXELS = 640;

export const MARK_CORNERS = "Have the user mark the workspace's corners on the arm's page in Patchbay.";

/** An arm's three ways to learn what is on its table: its own detection, a model's report, and an outside detector. */
export class Eyes {
  /** The one that was last looked at. */
  workspace: string | undefined;
  readonly #arm: Arm;
  readonly #scene: Scene;
  readonly #preferences: Preferences;
  #frame: (View & { id: number; takenAt: number; original: Buffer }) | undefined;

  constructor(arm: Arm, scene: Scene, preferences: Preferences) {
    this.#arm = arm;
    this.#scene = scene;
    this.#preferences = preferences;
  }

  /** False where only a model's report can tell what is there. */
  canDetect(workspace: Workspace): boolean {
    return this.#ownDetector(workspace) !== undefined || this.#preferences.redisUrl !== undefined;
  }

  /** Refuses a look that is sure to fail, before the arm moves for it. */
  checkCanDetect(workspace: Workspace): void {
    if (!this.#ownDetector(workspace) && !this.hasCorners(workspace)) throw noCorners();
  }

  /** The labels that a look could find. */
  async findable(workspace: Workspace): Promise<readonly string[]> {
    const hasOutside = this.#preferences.redisUrl !== undefined && this.hasCorners(workspace);
    return hasOutside ? this.labels() : (this.#ownDetector(workspace)?.labels ?? []);
  }

  /** Updates the scene, from the observation pose. Gives what should be said of the result. */
  async detect(workspace: Workspace, signal: AbortSignal): Promise<string[]> {
    const own = this.#ownDetector(workspace);
    const notes: string[] = [];
    if (own) {
      const sightings = (await own.detect(workspace)).map((each) => squared({ ...ASSUMED_SHAPE, ...each }));
      this.#scene.see(workspace.id, own.source, sightings);
      notes.push(own.note(sightings.length));
    }
    if (this.#preferences.redisUrl === undefined) return notes;
    try {
      const frame = await this.straightFrame(workspace);
      this.#scene.see(workspace.id, 'detector', await detect(this.#preferences, frame, this.#scene.touchedAt, signal));
      return [...notes, ...frame.notes];
    } catch (error) {
      if (!own || !(error instanceof Failure)) throw error;
      return [...notes, `${error.code}: ${error.message}`];
    }
  }

  hasCorners({ id }: Workspace): boolean {
    return Object.hasOwn(this.#preferences.cameraCorners ?? {}, id);
  }

  async rawFrame(): Promise<Picture> {
    const { jpeg } = await this.#arm.photograph();
    const { width, height } = readJpeg(jpeg);
    return { jpeg, width, height };
  }

  /** From the observation pose. */
  async straightFrame(workspace: Workspace): Promise<Picture & View & { id: number; notes: string[] }> {
    const marked = this.hasCorners(workspace) && this.#preferences.cameraCorners?.[workspace.id];
    if (!marked) throw noCorners();
    const { jpeg, lens } = await this.#arm.photograph();
    const { width, height } = sizeOf(workspace);
    const density = Math.min(PIXELS_A_METRE, LONGEST_SIDE_PIXELS / Math.max(width, height));
    const size = { width: Math.round(width * density), height: Math.round(height * density) };
    const picture = straighten(jpeg, marked.map(([x, y]) => ({ x, y })) as unknown as Quad, size, lens);
    const last = this.#frame;
    const isRepeated = last?.original.equals(jpeg) && this.#scene.touchedAt > last.takenAt;
    const id = (last?.id ?? 0) + 1;
    this.#frame = { ...size, workspace, id, takenAt: Date.now(), original: jpeg };
    const notes = isRepeated
      ? ['This frame is the same as the one before the last move. The camera may have stalled.']
      : [];
    return { ...picture, workspace, id, notes };
  }

  /** Takes boxes in the last straightened frame, in place of any reported before. */
  report(objects: { label: string; box: PixelBox }[]): Workspace {
    const frame = this.#frame;
    const nextStep = 'Call move2observation_pose and capture_frame, then report what that frame shows.';
    if (!frame) throw refusal('NO_FRAME', 'No straightened frame has been captured.', nextStep);
    if (this.#scene.touchedAt > frame.takenAt || isStale(frame.takenAt))
      throw refusal(
        'STALE_FRAME',
        'The last frame is over 10 minutes old, or the arm has moved objects since.',
        nextStep,
      );
    const { width, height, workspace } = frame;
    const misfit = objects.find(
      ({ box }) =>
        Math.min(box.x_min, box.y_min) < -2 ||
        Math.max(box.x_max - width, box.y_max - height) > 2 ||
        Math.min(box.x_max - box.x_min, box.y_max - box.y_min) < 2,
    );
    if (misfit)
      throw refusal(
        'BAD_BOX',
        `The box of the ${misfit.label} is under 2 pixels wide, or leaves the frame.`,
        `Give boxes in pixels of the frame, which is ${width} wide and ${height} high.`,
      );
    this.#scene.see(
      workspace.id,
      'reported',
      objects.map(({ label, box }) => fromBox(label, box, frame)),
    );
    return workspace;
  }

  /** All that are on the table, or that are looked for. */
  async labels(): Promise<string[]> {
    const shared = this.#preferences.redisUrl === undefined ? [] : await withStreams(this.#preferences, readLabels);
    const seen = this.#scene.objects.map(({ label }) => label);
    return [...new Set([...seen, ...(this.#arm.detector?.labels ?? []), ...shared, ...this.#scene.labels])];
  }

  async addLabel(label: string): Promise<void> {
    if (this.#preferences.redisUrl !== undefined)
      await withStreams(this.#preferences, (streams) => addLabels(streams, [...this.#scene.labels, label]));
    this.#scene.addLabel(label);
  }

  #ownDetector(workspace: Workspace): OwnDetector | undefined {
    const { detector } = this.#arm;
    return detector?.covers(workspace, this.#preferences) ? detector : undefined;
  }
}

function noCorners(): Failure {
  return refusal('NO_CORNERS', 'No frame can be straightened yet.', MARK_CORNERS);
}

/** The same outline, with its yaw within an eighth of a turn. */
function squared(sighting: Sighting): Sighting {
  const { x, y } = sighting.sides;
  const yaw = fold(sighting.yaw, Math.PI / 2);
  return { ...sighting, yaw, sides: Math.abs(Math.sin(sighting.yaw - yaw)) > 0.5 ? { x: y, y: x } : { x, y } };
}
