import { z } from 'zod';
import { StoredFile } from '../../kit/files/stored-file.ts';
import { distance } from '../geometry/plane.ts';
import { areaOf, isStale, restsOn, type Sighting, TableObject } from './objects.ts';

const VERSION = 1;

const Held = z.object({
  /** As it lay when it was gripped. */
  object: TableObject,
  /** Where the tip was then: its height above the object's underside, and its heading. */
  gripHeight: z.number(),
  heading: z.number(),
  /** False where the gripper cannot feel it. */
  isConfirmed: z.boolean(),
});

export type Held = z.output<typeof Held>;

const Stored = z.object({ held: Held.nullable().default(null), labels: z.array(z.string()).default([]) });

/** What Patchbay believes to be on an arm's table and in its gripper. What is held outlasts a restart. */
export class Scene {
  objects: readonly TableObject[] = [];
  /** As last commanded. */
  gripper: 'open' | 'closed' | null = null;
  /** When the arm last moved an object, or may have. */
  touchedAt = 0;
  readonly #seenAt = new Map<string, number>();
  readonly #file: StoredFile<typeof Stored>;
  #stored: z.output<typeof Stored>;

  constructor(path: string) {
    this.#file = new StoredFile(path, VERSION, Stored);
    this.#stored = this.#file.read();
    if (this.held) this.gripper = 'closed';
  }

  get held(): Held | null {
    return this.#stored.held;
  }

  /** Those that were added for a detector to look for. */
  get labels(): readonly string[] {
    return this.#stored.labels;
  }

  seenAt(workspace: string): number | undefined {
    return this.#seenAt.get(workspace);
  }

  isFresh(workspace: string): boolean {
    return !isStale(this.#seenAt.get(workspace) ?? 0);
  }

  objectsIn(workspace: string): TableObject[] {
    return this.objects.filter((object) => object.workspace === workspace);
  }

  /** Replaces what this source saw before. An object that the arm has stacked keeps its height, and what it hides. */
  see(workspace: string, source: TableObject['source'], sightings: readonly Sighting[]): void {
    const seenAt = Date.now();
    const earlier = new Set(this.objectsIn(workspace).toSorted((one, other) => other.z - one.z));
    const seen = sightings.map((sighting): TableObject => {
      const twins = [...earlier].filter((object) => looksLike(object, sighting));
      const twin = twins.find(({ label }) => label === sighting.label) ?? twins[0];
      if (twin) earlier.delete(twin);
      const object = { ...sighting, workspace, source, seenAt, z: twin?.z ?? 0 };
      // What was measured and named in a frame is worth more than the arm's own word.
      return twin && isFromFrame(twin) && !isFromFrame(object) ? { ...twin, x: object.x, y: object.y, seenAt } : object;
    });
    const kept = [...earlier].filter(
      (object) => ![source, 'gripper'].includes(object.source) || seen.some((upper) => restsOn(upper, object)),
    );
    this.objects = [...this.objects.filter((object) => object.workspace !== workspace), ...seen, ...kept];
    this.#seenAt.set(workspace, seenAt);
  }

  /** Records what the arm did: it took `from` off the table, and left `to` on it. */
  move(from: TableObject | undefined, to: TableObject | undefined): void {
    this.touchedAt = Date.now();
    const others = this.objects.filter((object) => object !== from);
    this.objects = to ? [...others, { ...to, seenAt: this.touchedAt }] : others;
  }

  /** After a step that may have moved something, the table must be seen again. */
  doubt(): void {
    this.touchedAt = Date.now();
    this.#seenAt.clear();
  }

  hold(held: Held | null): void {
    if (held !== this.held) this.#store({ held });
  }

  addLabel(label: string): void {
    this.#store({ labels: [...new Set([...this.labels, label])] });
  }

  describeGrip(): string {
    if (!this.held) return 'The gripper holds nothing.';
    return `The gripper ${this.held.isConfirmed ? 'holds' : 'should hold'} the ${this.held.object.label}.`;
  }

  #store(change: Partial<z.output<typeof Stored>>): void {
    this.#stored = { ...this.#stored, ...change };
    this.#file.update((draft) => Object.assign(draft, this.#stored));
  }
}

function isFromFrame({ source }: TableObject): boolean {
  return source === 'reported' || source === 'detector';
}

function looksLike(one: Sighting, other: Sighting): boolean {
  const ratio = areaOf(one) / areaOf(other);
  return distance(one, other) < 0.012 && (one.label === other.label || (ratio < 3 && ratio > 1 / 3));
}
