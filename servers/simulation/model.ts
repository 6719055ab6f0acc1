import type { Simulation } from './engine/simulation.ts';

export interface Parameter {
  type: 'int' | 'float';
  default: number;
  minimum: number;
  maximum: number;
  description: string;
}

export type Values<Key extends string = string> = Record<Key, number>;

/** One replication's results. One that has no value, such as the mean of nothing, is null. */
export type Outcome = Record<string, number | null>;

/** What a model says about itself. Its tool, validation and resources are made from this. */
export interface Description<Key extends string = string> {
  name: string;
  title?: string;
  description: string;
  /** `random_seed` is added to these. */
  parameters: Record<Key, Parameter>;
  /** What each result means. */
  results: Record<string, string>;
}

/** A bundled model, or the default export of a user's module. */
export interface Model<Key extends string = string> extends Description<Key> {
  /** Rules between parameters, each of which is already in its range. Gives a sentence for each that is broken. */
  check?(parameters: Values<Key>): string[];
  /** One replication. */
  run(parameters: Values<Key>, simulation: Simulation): Outcome | Promise<Outcome>;
}
