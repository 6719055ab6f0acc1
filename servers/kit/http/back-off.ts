import type { Reply } from './reply.ts';

/** How long a 429 asks us to wait: by `Retry-After`, or else by a header that gives the time when the limit resets. */
export function askedWaitMs({ headers }: Reply, now: number): number | undefined {
  const after = headers['retry-after']?.trim() ?? '';
  const reset = Number(Object.entries(headers).find(([name]) => /rate-?limit-reset$/.test(name))?.[1]);
  const candidates = [
    /^\d+(?:\.\d+)?$/.test(after) ? Number(after) * 1000 : Date.parse(after) - now,
    // Some services count seconds from now, and others from 1970.
    reset > 1e9 ? reset * 1000 - now : reset * 1000,
  ];
  const wait = candidates.find(Number.isFinite);
  return wait === undefined ? undefined : Math.max(0, wait);
}
