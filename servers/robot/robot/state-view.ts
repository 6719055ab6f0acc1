import type { DeviceState } from '../../kit/device-state.ts';
import { tipOf } from '../arms/model.ts';
import type { Point } from '../geometry/plane.ts';
import { headingOf, type Pose, rounded } from '../geometry/space.ts';
import type { Plan } from '../motion/plan.ts';
import type { Situation } from '../motion/situation.ts';
import { largestFreeSpace } from '../table/free-space.ts';
import { footprint, isSizeAssumed, isStale } from '../table/objects.ts';
import type { Quad } from '../table/workspace.ts';
import type { Eyes } from '../vision/eyes.ts';

/** The `status` of an arm's state resource, from which its page draws the table. */
export type ArmStatus = {
  model: string;
  tool: string | null;
  moving: boolean;
  calibrated: boolean | null;
  fault: string | null;
  hasCollided: boolean;
  canInterrupt: boolean;
  joints: Record<string, number>;
  tip: Pose;
  /** Of the fingers, as seen from above. */
  heading: number;
  gripper: 'open' | 'closed' | null;
  holding: string | null;
  /** The one that was last looked at comes first. */
  workspaces: {
    id: string;
    corners: Quad;
    z: number;
    hasDetector: boolean;
    seenAt: string | null;
    freeSpace: Quad | null;
  }[];
  objects: (Point & { label: string; z: number; yaw: number; sides: Point; sizeAssumed: boolean; stale: boolean })[];
  /** Of the tip, in the last preview or the move under way. */
  path: { isPreview: boolean; points: Point[] } | null;
};

interface Doing {
  isMoving: boolean;
  shown?: { plan: Plan; isPreview: boolean };
  eyes: Eyes;
}

/** Builds an arm's state. A move asks for it many times a second, so what is slow to work out is kept. */
export class StateView {
  readonly #freeSpaces = new WeakMap<object, Map<string, Quad | null>>();
  readonly #paths = new WeakMap<Plan, Point[]>();

  of(situation: Situation, doing: Doing): Pick<DeviceState<ArmStatus>, 'summary' | 'readings' | 'status'> {
    const { model, tool, calibrated, fault, canInterrupt, reading, scene } = situation;
    const holding = scene.held?.object.label ?? null;
    const status: ArmStatus = {
      model: model.title,
      tool: tool?.name ?? null,
      moving: doing.isMoving,
      calibrated,
      fault: fault?.reason ?? null,
      hasCollided: fault?.code === 'COLLISION',
      canInterrupt,
      joints: Object.fromEntries(model.joints.map(({ name }, index) => [name, coarse(reading.joints[index] ?? 0)])),
      tip: Object.fromEntries(
        Object.entries(reading.tip).map(([key, value]) => [key, coarse(value)]),
      ) as unknown as Pose,
      heading: coarse(headingOf(reading.tip)),
      gripper: scene.gripper,
      holding,
      workspaces: this.#workspaces(situation, doing),
      objects: scene.objects.map((object) => ({
        label: object.label,
        ...rounded({ x: object.x, y: object.y, z: object.z, yaw: object.yaw }),
        sides: rounded(object.sides),
        sizeAssumed: isSizeAssumed(object),
        stale: isStale(object.seenAt),
      })),
      path: doing.shown ? { isPreview: doing.shown.isPreview, points: this.#path(doing.shown.plan) } : null,
    };
    const activity = doing.isMoving
      ? 'Moving'
      : fault
        ? 'Needs attention'
        : calibrated === false
          ? 'Not calibrated'
          : 'Ready';
    return {
      summary: holding ? `${activity}, holding the ${holding}` : activity,
      readings: (['x', 'y', 'z'] as const).map((axis) => ({
        key: `tip${axis.toUpperCase()}Mm`,
        label: { x: 'Tip forward (X)', y: 'Tip left (Y)', z: 'Tip up (Z)' }[axis],
        value: Math.round(reading.tip[axis] * 1000) + 0,
        unit: 'mm',
      })),
      status,
    };
  }

  #workspaces({ workspaces, scene }: Situation, { eyes }: Doing): ArmStatus['workspaces'] {
    const known = this.#freeSpaces.get(scene.objects) ?? new Map<string, Quad | null>();
    this.#freeSpaces.set(scene.objects, known);
    const inOrder = workspaces.toSorted((one, other) => +(other.id === eyes.workspace) - +(one.id === eyes.workspace));
    return inOrder.map((workspace) => {
      const { id, corners, z } = workspace;
      const fixed = { id, corners, z, hasDetector: eyes.canDetect(workspace) };
      const seenAt = scene.seenAt(id);
      if (seenAt === undefined) return { ...fixed, seenAt: null, freeSpace: null };
      if (!known.has(id))
        known.set(id, largestFreeSpace(workspace, scene.objectsIn(id).map(footprint))?.corners ?? null);
      return { ...fixed, seenAt: new Date(seenAt).toISOString(), freeSpace: known.get(id) ?? null };
    });
  }

  #path(plan: Plan): Point[] {
    const points =
      this.#paths.get(plan) ??
      [plan.start.joints, ...plan.steps.flatMap((step) => ('move' in step ? step.move.samples : []))].map((angles) => {
        const { x, y } = tipOf(plan.situation.model, angles);
        return { x: coarse(x), y: coarse(y) };
      });
    this.#paths.set(plan, points);
    return points;
  }
}

/** To a millimetre, so that an encoder's last digit is no news. */
function coarse(value: number): number {
  return Math.round(value * 1000) / 1000 + 0;
}
