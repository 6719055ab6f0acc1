import { z } from 'zod';
import { HttpFailure } from '../../kit/http/failures.ts';
import { urlPath } from '../../kit/http/url-path.ts';
import { defineTool } from '../../kit/tool.ts';
import { cursor, environment, idArgument, limit, nextCursor, period, project, READS } from '../arguments.ts';
import type { Context, Sentry } from '../sentry.ts';
import { Event, eventOf, SentEvent } from './event.ts';
import { Issue, SentIssue } from './issue.ts';
import { parseReference } from './reference.ts';

export const issueReference = idArgument(z.string().trim().min(1).max(2000)).describe(
  'An id such as 644, a short id such as SHOP-4F, or the address of an issue or of one of its events.',
);

const IssueDetails = Issue.extend({
  event: Event.nullable().describe('The latest, unless the address names one.'),
  notes: z.array(z.string()),
});

export async function readIssue(
  sentry: Sentry,
  given: string,
  environment: string | undefined,
  signal: AbortSignal,
): Promise<z.output<typeof IssueDetails>> {
  const { issue: id, organization, event: eventId, foreignHost } = parseReference(given, sentry.url);
  const elsewhere =
    foreignHost &&
    `The link is to ${foreignHost}, but only ${sentry.url.host} was asked, so check that it is the same Sentry.`;
  const ask = {
    scope: 'event:read',
    organization,
    query: { environment },
    advice: elsewhere ? { NOT_FOUND: elsewhere } : {},
    signal,
  } as const;
  const issue = /^\d+$/.test(id)
    ? await sentry.get(SentIssue, { ...ask, path: urlPath`issues/${id}/` })
    : (await sentry.get(z.object({ group: SentIssue }), { ...ask, query: {}, path: urlPath`shortids/${id}/` })).group;
  const event = await sentry
    .get(SentEvent, { ...ask, path: urlPath`issues/${issue.id}/events/${eventId ?? 'latest'}/` })
    .then(eventOf, (error) => {
      if (error instanceof HttpFailure && error.code === 'NOT_FOUND') return null;
      throw error;
    });
  const notes = [
    elsewhere,
    !event &&
      `Sentry has no ${eventId ? `event ${eventId}` : 'event'} for this issue${environment ? ` in ${environment}` : ''}. Events expire before their issue does.`,
    event && !event.stack_trace.some(({ frames }) => frames.length > 0) && 'The event has no stack trace.',
  ];
  return { ...issue, event, notes: notes.flatMap((note) => note || []) };
}

export const getIssue = defineTool({
  name: 'get_sentry_issue',
  title: 'Get an issue',
  description:
    'Get one issue with its counts and the stack trace of its latest event. Use it to debug an error from a Sentry link or id.',
  input: { issue_id_or_url: issueReference, environment },
  output: IssueDetails,
  annotations: READS,
  run: (args, { sentry, signal }: Context) => readIssue(sentry, args.issue_id_or_url, args.environment, signal),
});

export const searchIssues = defineTool({
  name: 'search_sentry_issues',
  title: 'Search issues',
  description:
    "Find issues with Sentry's search syntax. Use it for what is new, frequent or fatal. For a stack trace, pass an id to get_sentry_issue.",
  input: {
    query: z
      .string()
      .max(2000)
      .default('is:unresolved')
      .describe('Such as: is:unresolved level:fatal release:"shop@6.6.0+660". Empty finds all.'),
    project,
    environment,
    period: period.default('14d'),
    sort: z
      .enum(['date', 'new', 'freq', 'user', 'trends'])
      .default('date')
      .describe('By last seen, first seen, events, users or trend.'),
    limit,
    cursor,
  },
  output: z.object({ issues: z.array(Issue), next_cursor: nextCursor }),
  annotations: READS,
  async run({ project, period, cursor, ...filters }, { sentry, signal }: Context) {
    const query = {
      ...filters,
      statsPeriod: period,
      shortIdLookup: 1,
      project: await sentry.projectId(project, signal),
    };
    const { items, next } = await sentry.page(
      SentIssue,
      { path: 'issues/', scope: 'event:read', query, signal },
      cursor,
    );
    return { issues: items, next_cursor: next ?? null };
  },
});
