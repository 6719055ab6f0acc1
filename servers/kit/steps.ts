import { z } from 'zod';

/** For a tool's output: `steps: StepList`, filled from `steps.done`. */
export const StepList = z
  .array(z.object({ name: z.string(), status: z.literal('done') }))
  .describe('What was done, in order. Each step was confirmed before the next began.');

export type Progress = (done: number, total?: number, message?: string) => void;

/** The steps of one call. If the call fails, the kit names those that were done. */
export class Steps {
  readonly done: z.output<typeof StepList> = [];
  /** The step that has begun and not finished. */
  current: string | undefined;
  /** Set it where it is known, so that progress has an end. */
  total: number | undefined;
  readonly #signal: AbortSignal;
  readonly #progress: Progress;

  constructor(signal: AbortSignal, progress: Progress) {
    this.#signal = signal;
    this.#progress = progress;
  }

  /** No step begins once the call is cancelled. */
  async run<Value>(name: string, work: () => Value | Promise<Value>): Promise<Value> {
    this.#signal.throwIfAborted();
    this.#progress(this.done.length, this.total, name);
    this.current = name;
    const value = await work();
    this.current = undefined;
    this.done.push({ name, status: 'done' });
    return value;
  }
}
