import { z } from 'zod';
import type { Query } from '../../kit/http/request.ts';
import { listOf, maybeNumber, maybeText } from '../../kit/http/shapes.ts';
import type { Sentry } from '../sentry.ts';

const SESSIONS = 'sum(session)';
const USERS = 'count_unique(user)';
const CRASH_FREE = 'crash_free_rate(session)';
const CRASH_FREE_USERS = 'crash_free_rate(user)';
const BUSIEST_RELEASES = 5;

const Group = z.object({
  by: z.object({ release: maybeText, 'session.status': maybeText }),
  totals: z.record(z.string(), maybeNumber),
  series: z.record(z.string(), listOf(maybeNumber)).catch({}),
});
type Group = z.output<typeof Group>;
const Sessions = z.object({
  start: z.string(),
  end: z.string(),
  intervals: listOf(z.string()),
  groups: z.array(Group),
});
type Sessions = z.output<typeof Sessions>;

const percent = z.number().nullable().describe('Null when there were none to count.');
export const Totals = z.object({
  sessions: z.number(),
  users: z.number(),
  crash_free_sessions_percent: percent,
  crash_free_users_percent: percent,
});
export type Totals = z.output<typeof Totals>;

interface Health {
  totals: Totals;
  /** One for each of `Stats.intervals`. */
  series: Totals[];
}

export interface Stats {
  start: string;
  end: string;
  intervals: string[];
  overall: Health;
  byStatus: Record<string, number>;
  releases: (Health & { release: string })[];
}

/** Compares the `named` releases, or else the busiest. `filter` must hold a period and an interval. */
export async function readStats(sentry: Sentry, filter: Query, named: string[], signal: AbortSignal): Promise<Stats> {
  const ask = (query: Query): Promise<Sessions> =>
    sentry.get(Sessions, { path: 'sessions/', scope: 'org:read', query: { ...filter, ...query }, signal });
  const field = [SESSIONS, USERS, CRASH_FREE, CRASH_FREE_USERS];
  const all = await ask({ field });
  // Sentry refuses rates together with statuses.
  const statuses = await ask({ field: SESSIONS, groupBy: 'session.status', includeSeries: 0 });
  const { start, end, intervals } = all;
  const releases: Stats['releases'] = [];
  // One at a time, since Sentry limits concurrent requests too.
  for (const release of named) {
    const reply = await ask({ field, groupBy: 'release', query: `release:"${release.replaceAll('"', '\\"')}"` });
    releases.push({
      release,
      ...healthOf(
        reply.groups.find(({ by }) => by.release === release),
        reply,
        intervals,
      ),
    });
  }
  if (named.length === 0) {
    const reply = await ask({ field, groupBy: 'release', orderBy: `-${SESSIONS}`, per_page: BUSIEST_RELEASES });
    for (const group of reply.groups.slice(0, BUSIEST_RELEASES))
      releases.push({ release: group.by.release ?? '(no release)', ...healthOf(group, reply, intervals) });
  }
  const byStatus = Object.fromEntries(
    statuses.groups.map(({ by, totals }) => [by['session.status'] ?? 'unknown', totals[SESSIONS] ?? 0]),
  );
  return { start, end, intervals, overall: healthOf(all.groups[0], all, intervals), byStatus, releases };
}

/** Lines the series up by time, since an hour can turn between two requests. */
function healthOf(group: Group | undefined, reply: Sessions, intervals: string[]): Health {
  return {
    totals: totalsOf((field) => group?.totals[field]),
    series: intervals.map((time) => totalsOf((field) => group?.series[field]?.[reply.intervals.indexOf(time)])),
  };
}

function totalsOf(read: (field: string) => number | null | undefined): Totals {
  const percentOf = (rate: string, count: string): number | null => {
    const fraction = read(rate) ?? null;
    return fraction === null || read(count) === 0 ? null : rounded(fraction * 100);
  };
  return {
    sessions: read(SESSIONS) ?? 0,
    users: read(USERS) ?? 0,
    crash_free_sessions_percent: percentOf(CRASH_FREE, SESSIONS),
    crash_free_users_percent: percentOf(CRASH_FREE_USERS, USERS),
  };
}

function rounded(percent: number): number {
  return Number(percent.toFixed(4));
}

/** How far a release's crash-free sessions are above the first release's, in percentage points. */
export function pointsAboveFirst({ releases }: Stats, index: number): number | null {
  const [first = null, own = null] = [0, index].map((each) => releases[each]?.totals.crash_free_sessions_percent);
  return index === 0 || first === null || own === null ? null : rounded(own - first);
}
