import { type Answer, type Double, startDouble } from '../../kit/http/testing/double.ts';
import { BUILDS, EVENT, ISSUES, PROJECTS, RELEASES } from './records.ts';

export const TOKEN = 'sntryu_personal';
const END = Date.parse('2026-03-15T00:00:00Z');

const refusal = (status: number, detail: string): Answer => ({ status, json: { detail } });

/** Has the organizations acme and globex, and keeps Sentry's habits of paths, paging and what it refuses. */
export function startSentry(): Promise<Double> {
  return startDouble(({ path, query, headers }) => {
    if (headers.authorization?.startsWith('Bearer sntrys_')) return refusal(403, 'You do not have permission.');
    if (headers.authorization !== `Bearer ${TOKEN}`) return refusal(401, 'Invalid token');
    if (!path.endsWith('/')) return { status: 404, body: '<html><title>Page Not Found</title></html>' };
    if (query.getAll('project').some((id) => !/^-?\d+$/.test(id))) return refusal(400, 'Invalid project parameter.');
    const own = /^\/api\/0\/organizations\/(?:acme|globex)\/(.*)$/.exec(path)?.[1];
    return (
      (own !== undefined && answer(own.split('/'), query)) || refusal(404, 'The requested resource does not exist')
    );
  });
}

function answer([kind, id, part, event]: string[], query: URLSearchParams): Answer | undefined {
  const found = (json: unknown): Answer | undefined => (json ? { json } : undefined);
  const issue = ISSUES.find((each) => each[kind === 'shortids' ? 'shortId' : 'id'] === id);
  const text = query.get('query');
  if (kind === '') return found({ links: { regionUrl: 'https://de.sentry.io' } });
  if (kind === 'shortids') return found(issue && { groupId: issue.id, group: issue });
  if (kind === 'issues' && part)
    return found(issue === ISSUES[0] && ['latest', EVENT.eventID].includes(event ?? '') && EVENT);
  if (kind === 'issues' && id) return found(issue);
  if (kind === 'issues') {
    const status = /is:(\w+)/.exec(text ?? 'is:unresolved')?.[1];
    return paged(
      ISSUES.filter((each) => !status || each.status === status),
      query,
      Number(query.get('limit') ?? 100),
    );
  }
  const perPage = Number(query.get('per_page') ?? 100);
  if (kind === 'projects')
    return paged(
      PROJECTS.filter(({ slug }) => slug.includes(text?.toLowerCase() ?? '')),
      query,
      perPage,
    );
  if (kind === 'releases')
    return paged(
      RELEASES.filter(({ version }) => version.includes(text ?? '')),
      query,
      perPage,
    );
  if (kind === 'builds')
    return paged(
      BUILDS.filter(({ app_info }) => !text || text === `app_id:${app_info.app_id}`),
      query,
      2,
    );
  return kind === 'sessions' ? sessions(query) : undefined;
}

function paged(all: unknown[], query: URLSearchParams, size: number): Answer {
  const offset = Number(query.get('cursor')?.split(':')[1] ?? 0);
  const link = (rel: string, results: boolean, at: number): string =>
    `<https://sentry.invalid/?cursor=0:${at}:0>; rel="${rel}"; results="${results}"; cursor="0:${at}:0"`;
  const links = [link('previous', offset > 0, 0), link('next', offset + size < all.length, offset + size)];
  return { json: all.slice(offset, offset + size), headers: { link: links.join(', ') } };
}

function sessions(query: URLSearchParams): Answer {
  const hours = (text: string): number => Number.parseInt(text, 10) * (text.endsWith('d') ? 24 : 1);
  const step = hours(query.get('interval') ?? '1h');
  const count = Math.ceil(hours(query.get('statsPeriod') ?? '90d') / step);
  const [fields, groupBy] = [query.getAll('field'), query.get('groupBy')];
  if (count > 1000) return refusal(400, 'Your interval and date range would create too many results.');
  if (groupBy === 'session.status' && (query.has('orderBy') || fields.some((field) => field.includes('rate'))))
    return refusal(400, 'Cannot group by session.status');
  const intervals = Array.from({ length: count }, (_, n) =>
    new Date(END - (count - n) * step * 3_600_000).toISOString(),
  );
  const only = JSON.parse(query.get('query')?.replace('release:', '') ?? 'null');
  const releases = RELEASES.filter(
    ({ version }) => query.get('environment') !== 'empty' && (!only || version === only),
  );

  /** Each release has the same traffic in each of its last `lasted` intervals. */
  const measure = (of: typeof RELEASES, field: string, ages: number[]): number | null => {
    const sum = (key: 'sessions' | 'crashes'): number =>
      of.reduce((total, each) => total + each[key] * ages.filter((age) => age < each.lasted).length, 0);
    if (field === 'sum(session)') return sum('sessions');
    if (field === 'count_unique(user)') return sum('sessions') && of.length * 300;
    return sum('sessions') ? 1 - sum('crashes') / sum('sessions') : null;
  };
  const ages = intervals.map((_, n) => count - 1 - n);
  const group = (by: object, of: typeof RELEASES): object => ({
    by,
    totals: Object.fromEntries(fields.map((field) => [field, measure(of, field, ages)])),
    series: Object.fromEntries(fields.map((field) => [field, ages.map((age) => measure(of, field, [age]))])),
  });
  const withStatus = (status: string, sessionsOf: (each: (typeof RELEASES)[number]) => number): object =>
    group(
      { 'session.status': status },
      releases.map((each) => ({ ...each, sessions: sessionsOf(each) })),
    );
  const groups = {
    none: [group({}, releases)],
    release: releases
      .toSorted((a, b) => b.sessions - a.sessions)
      .map((each) => group({ release: each.version }, [each])),
    'session.status': [
      withStatus('healthy', (each) => each.sessions - each.crashes),
      withStatus('crashed', (each) => each.crashes),
    ],
  }[groupBy ?? 'none'];
  return { json: { start: intervals[0], end: new Date(END).toISOString(), intervals, groups } };
}
