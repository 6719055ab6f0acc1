const TICK_MS = 15_000;
const SHORTEST_SLEEP_MS = 30_000;

/** Calls `woke` when the clock has jumped ahead, which is all that a headless process sees of sleep. */
export function watchForSleep(woke: () => void): () => void {
  let last = Date.now();
  const timer = setInterval(() => {
    const missed = Date.now() - last - TICK_MS;
    last = Date.now();
    if (missed > SHORTEST_SLEEP_MS) woke();
  }, TICK_MS).unref();
  return () => clearInterval(timer);
}
