const MOST_UNREAD = 10_000;

/**
 * Turns pushed values into a stream for one caller. `connect` starts pushing, and returns the function that stops it.
 * A caller that has stopped reading is cut off, so that it cannot fill the hub's memory.
 */
export async function* stream<T>(
  signal: AbortSignal | undefined,
  connect: (push: (value: T) => void, end: () => void) => () => void,
): AsyncGenerator<T> {
  let queue: T[] = [];
  let hasEnded = signal?.aborted ?? false;
  let wake: (() => void) | undefined;
  const end = (): void => {
    hasEnded = true;
    wake?.();
  };
  const stop = connect((value) => {
    if (!hasEnded && queue.push(value) > MOST_UNREAD) end();
    wake?.();
  }, end);
  signal?.addEventListener('abort', end, { once: true });
  try {
    while (queue.length > 0 || !hasEnded) {
      if (queue.length === 0) await new Promise<void>((resolve) => (wake = resolve));
      const ready = queue;
      queue = [];
      yield* ready;
    }
  } finally {
    signal?.removeEventListener('abort', end);
    stop();
  }
}
