import { AsyncLocalStorage } from 'node:async_hooks';

/** `browser` ends a sign-in, and `hand` is an edit of the settings file. */
export const ACTORS = ['window', 'tray', 'CLI', 'browser', 'hub', 'hand'] as const;
export type Actor = (typeof ACTORS)[number];

const acting = new AsyncLocalStorage<{ actor: Actor }>();

/** Every change that `work` makes is logged under `actor`. */
export async function actingAs<T>(actor: Actor, work: () => Promise<T>): Promise<T> {
  const turn = { actor };
  try {
    return await acting.run(turn, work);
  } finally {
    // A server or a timer that the work started keeps its context, but what that does later is the hub's doing.
    turn.actor = 'hub';
  }
}

export function currentActor(): Actor {
  return acting.getStore()?.actor ?? 'hub';
}
