import { UserError } from '../errors.ts';
import { LIMITS } from '../limits.ts';

/** About what holding one value costs beside its text. */
const VALUE_OVERHEAD_BYTES = 200;

/**
 * Turns pushed values into a stream for one caller. `connect` starts pushing, and returns the function that stops it.
 * A caller that has stopped reading is cut off, so that it cannot fill the hub's memory.
 */
export async function* stream<T>(
  signal: AbortSignal | undefined,
  connect: (push: (value: T) => void, end: () => void) => () => void,
): AsyncGenerator<T> {
  let queue: T[] = [];
  let unreadBytes = 0;
  let hasEnded = signal?.aborted ?? false;
  let isCutOff = false;
  let wake: (() => void) | undefined;
  const end = (): void => {
    hasEnded = true;
    wake?.();
  };
  const source = new DisposableStack();
  const push = (value: T): void => {
    if (hasEnded) return;
    // Only what is still unread when more arrives is counted, so one large value passes and costs nothing.
    if (queue.length > 0) unreadBytes += JSON.stringify(queue.at(-1)).length + VALUE_OVERHEAD_BYTES;
    queue.push(value);
    wake?.();
    if (unreadBytes <= LIMITS.unreadEventBytes) return;
    [queue, isCutOff] = [[], true];
    end();
    queueMicrotask(() => source.dispose());
  };
  source.defer(connect(push, end));
  signal?.addEventListener('abort', end, { once: true });
  try {
    while (queue.length > 0 || !hasEnded) {
      if (queue.length === 0) await new Promise<void>((resolve) => (wake = resolve));
      const ready = queue;
      [queue, unreadBytes] = [[], 0];
      yield* ready;
    }
  } finally {
    signal?.removeEventListener('abort', end);
    source.dispose();
  }
  if (!isCutOff) return;
  throw new UserError(
    'NOT_READING',
    `This stream was not being read, and ended at the limit of ${LIMITS.unreadEventBytes / 2 ** 20} MiB unread.`,
    'Start it again.',
  );
}
