import { hash } from 'node:crypto';
import { join } from 'node:path';
import type { CallToolResult } from '@modelcontextprotocol/server';
import { z } from 'zod';
import { UserError } from './errors.ts';
import { Failure } from './failure.ts';
import { StoredFile } from './files/stored-file.ts';
import { failed, isSafeToRetry } from './results.ts';
import { stableJson } from './stable-json.ts';

const KEPT_MS = 24 * 3600_000;
const KEPT_CALLS = 500;

const KeyedCall = z.object({
  key: z.string(),
  request: z.string(),
  at: z.iso.datetime(),
  /** Absent until the call has ended. */
  result: z.custom<CallToolResult>().optional(),
});
type KeyedCall = z.output<typeof KeyedCall>;

const Stored = z.object({ calls: z.array(KeyedCall).default([]) });

/** Gives a repeated `idempotency_key` its first result. On disk, because a crash is when callers repeat themselves. */
export class FirstResults {
  readonly #file: StoredFile<typeof Stored>;
  readonly #running = new Map<string, Promise<CallToolResult>>();

  constructor(dataFolder: string) {
    this.#file = new StoredFile(join(dataFolder, 'first-results.json'), 1, Stored);
  }

  async once(
    { tool, client, args }: { tool: string; client: string | undefined; args: Record<string, unknown> },
    run: () => Promise<CallToolResult>,
  ): Promise<CallToolResult> {
    const { idempotency_key: given, ...rest } = args;
    if (typeof given !== 'string' || !given.trim()) return run();
    const call = { key: digest([client, given]), request: digest([tool, rest]), at: new Date().toISOString() };
    try {
      const first = this.#file.read().calls.find((each) => each.key === call.key && isRecent(each));
      if (first) return first.request === call.request ? await this.#repeat(first) : failed(keyReused());
      this.#save(call.key, call);
    } catch (error) {
      if (error instanceof UserError) return failed(new Failure({ ...error, retrySafe: true }));
      throw error;
    }
    const running = run().then((result) => this.#end(call, result));
    this.#running.set(call.key, running);
    return running;
  }

  async #repeat({ key, result }: KeyedCall): Promise<CallToolResult> {
    return result ?? this.#running.get(key) ?? failed(outcomeUnknown());
  }

  #end(call: KeyedCall, result: CallToolResult): CallToolResult {
    this.#running.delete(call.key);
    try {
      this.#save(call.key, isSafeToRetry(result) ? undefined : { ...call, result });
    } catch (error) {
      // The action has happened, so its result must still reach the caller.
      console.error('A result could not be kept for its idempotency key:', error);
    }
    return result;
  }

  #save(key: string, call: KeyedCall | undefined): void {
    this.#file.update((draft) => {
      const others = draft.calls.filter((each) => each.key !== key && isRecent(each));
      draft.calls = (call ? [...others, call] : others).slice(-KEPT_CALLS);
    });
  }
}

function isRecent({ at }: KeyedCall): boolean {
  return Date.now() - Date.parse(at) < KEPT_MS;
}

function digest(value: unknown): string {
  return hash('sha256', stableJson(value));
}

function keyReused(): Failure {
  return new Failure({
    code: 'KEY_REUSED',
    reason: 'That idempotency_key was used for another action. Nothing was done.',
    nextStep: 'Give each action a key of its own.',
    retrySafe: false,
  });
}

function outcomeUnknown(): Failure {
  return new Failure({
    code: 'OUTCOME_UNKNOWN',
    reason: 'The server ended during the first call with that idempotency_key. Nothing more was done.',
    nextStep: 'Check the current state. To act again, use a new key.',
    retrySafe: false,
  });
}
