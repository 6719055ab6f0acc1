import type { Description, Outcome, Values } from '../model.ts';

/** What the server asks of a worker thread, and what each answer holds. */
export interface Jobs {
  /** The descriptions of users' models have not been checked. */
  describe: { given: object; answer: { file?: string; description: Partial<Description> }[] };
  check: { given: { model: string; parameters: Values }; answer: string[] };
  /** The answer has a list of replications for each scenario. */
  run: { given: { model: string; scenarios: Values[]; replications: number }; answer: Outcome[][] };
}

export type Job = { [Name in keyof Jobs]: { name: Name } & Jobs[Name]['given'] }[keyof Jobs];

/** `done` counts replications, with a fraction of the one under way. */
export type Reply = { done: number } | { answer: unknown } | { problem: string };
