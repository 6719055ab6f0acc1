import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../kit/errors.ts';
import { readDisposable, writeJson } from '../../kit/files/json-file.ts';
import { Feature } from '../protocol/features.ts';

const VERSION = 1;
const LAST_SEEN_EVERY_MS = 60_000;

const Memory = z.object({
  id: z.string(),
  lastSeen: z.iso.datetime().nullable(),
  features: z.array(Feature).optional(),
  /** The mode that a Link unit resumes. */
  wasAuto: z.boolean().optional(),
});

export type Memory = z.output<typeof Memory>;

const Stored = z.object({ version: z.literal(VERSION), units: z.array(Memory) });

/** What is known of each paired unit while it is offline. The units can tell it all again, so damage is no loss. */
export class UnitMemories {
  readonly #path: string;
  readonly #earlier: Memory[];
  readonly #units: Memory[] = [];
  #saved = { at: Number.NEGATIVE_INFINITY, all: '', allButLastSeen: '' };
  #hasFailed = false;

  constructor(dataFolder: string) {
    this.#path = join(dataFolder, 'units.json');
    this.#earlier = readDisposable(this.#path, Stored)?.units ?? [];
  }

  /** Edit it, then call `save`. A unit that nobody asks for is forgotten. */
  of(id: string): Memory {
    const memory = this.#earlier.find((unit) => unit.id === id) ?? { id, lastSeen: null };
    this.#units.push(memory);
    return memory;
  }

  /** `lastSeen` moves with every message, which is too often for a disk. */
  save({ lastSeenCanWait = false } = {}): void {
    const all = JSON.stringify(this.#units);
    const allButLastSeen = JSON.stringify(this.#units.map((unit) => ({ ...unit, lastSeen: null })));
    const canWait = lastSeenCanWait && performance.now() - this.#saved.at < LAST_SEEN_EVERY_MS;
    if (all === this.#saved.all || (canWait && allButLastSeen === this.#saved.allButLastSeen)) return;
    this.#saved = { at: performance.now(), all, allButLastSeen };
    try {
      mkdirSync(dirname(this.#path), { recursive: true, mode: 0o700 });
      writeJson(this.#path, { version: VERSION, units: this.#units });
    } catch (error) {
      if (!this.#hasFailed) console.error(`Features and times will not outlast a restart. ${messageOf(error)}`);
      this.#hasFailed = true;
    }
  }
}
