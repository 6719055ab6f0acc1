import { refusal } from '../failures.ts';
import type { Preferences } from '../settings.ts';
import { endsWithin, ignore } from '../waiting.ts';

const ANSWER_MS = 5000;

export interface Entry {
  id: string;
  /** On Redis's clock, so that two entries compare whatever their writers' clocks say. */
  ms: number;
  fields: Record<string, string | undefined>;
}

export interface Streams {
  /** Keeps about `keep` entries. Gives the time of the new one. */
  add(stream: string, keep: number, fields: Record<string, string | number>): Promise<number>;
  newest(stream: string): Promise<Entry | undefined>;
}

/** Connects to the user's Redis for as long as `work` takes. */
export async function withStreams<Value>(
  { redisUrl: url, redisPassword: password }: Preferences,
  work: (streams: Streams) => Promise<Value>,
): Promise<Value> {
  const { createClient } = await import('redis');
  const client = createClient({ url, password, RESP: 2, socket: { reconnectStrategy: false } }).on('error', ignore);

  async function ask<Answer>(question: Promise<Answer>): Promise<Answer> {
    try {
      if (await endsWithin(ANSWER_MS, question)) return await question;
      throw new Error('it does not answer');
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      throw refusal(
        'REDIS_FAILED',
        `Redis at ${url} cannot be used: ${(code ?? message).replace(/\.$/, '')}.`,
        "Have the user start it, or correct its address and password on the arm's page.",
      );
    }
  }

  try {
    await ask(client.connect());
    return await work({
      async add(stream, keep, fields) {
        const texts = Object.entries({ timestamp: Date.now() / 1000, ...fields }).map(([key, value]) => [
          key,
          String(value),
        ]);
        const TRIM = { strategy: 'MAXLEN', threshold: keep } as const;
        return Number.parseInt(await ask(client.xAdd(stream, '*', Object.fromEntries(texts), { TRIM })), 10);
      },
      async newest(stream) {
        const [entry] = (await ask(client.xRevRange(stream, '+', '-', { COUNT: 1 }))) ?? [];
        return entry && { id: entry.id, ms: Number.parseInt(entry.id, 10), fields: entry.message };
      },
    });
  } finally {
    if (client.isOpen) client.destroy();
  }
}
