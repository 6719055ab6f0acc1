import { join } from 'node:path';
import { z } from 'zod';
import { Failure } from '../../kit/failure.ts';
import { StoredFile } from '../../kit/files/stored-file.ts';

const VERSION = 1;

export const PRESET_FIELDS = {
  name: z.string().min(1),
  power: z.boolean().optional(),
  speed: z.int().min(1).max(10).optional(),
  auto: z.boolean().optional(),
  nightMode: z.boolean().optional(),
  oscillation: z.boolean().optional(),
};

// Saving rewrites the file, so a misspelt field in it must not be dropped unseen.
const Preset = z.strictObject(PRESET_FIELDS);
const Stored = z.strictObject({ version: z.literal(VERSION).optional(), presets: z.array(Preset).default([]) });

export type Preset = z.output<typeof Preset>;

/** Named settings, shared by all purifiers. Names ignore case. */
export class Presets {
  readonly #file: StoredFile<typeof Stored>;

  constructor(dataFolder: string) {
    this.#file = new StoredFile(join(dataFolder, 'presets.json'), VERSION, Stored);
  }

  list(): Preset[] {
    return this.#file.read().presets;
  }

  get(name: string): Preset {
    const presets = this.list();
    const preset = presets.find((each) => isSameName(each.name, name));
    if (preset) return preset;
    const names = presets.map((each) => JSON.stringify(each.name)).join(', ');
    throw new Failure({
      code: 'UNKNOWN_PRESET',
      reason: `There is no preset named ${JSON.stringify(name)}. Nothing was done.`,
      nextStep: names ? `Choose from: ${names}.` : 'None is saved yet. Make one with save_preset.',
      retrySafe: true,
    });
  }

  /** Gives the preset that it replaced, if any. */
  save(preset: Preset): Preset | undefined {
    let replaced: Preset | undefined;
    this.#file.update(({ presets }) => {
      const index = presets.findIndex((each) => isSameName(each.name, preset.name));
      [replaced] = presets.splice(index < 0 ? presets.length : index, 1, preset);
    });
    return replaced;
  }

  delete(name: string): Preset {
    const preset = this.get(name);
    this.#file.update(({ presets }) => {
      const index = presets.findIndex((each) => each.name === preset.name);
      if (index >= 0) presets.splice(index, 1);
    });
    return preset;
  }
}

function isSameName(one: string, other: string): boolean {
  return one.trim().normalize().toLowerCase() === other.trim().normalize().toLowerCase();
}
