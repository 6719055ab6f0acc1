import { z } from 'zod';
import { maybeText } from '../kit/http/shapes.ts';
import { defineTool } from '../kit/tool.ts';
import { cursor, limit, nextCursor, project, READS } from './arguments.ts';
import { type Context, Project } from './sentry.ts';

const Release = z.object({ version: z.string(), dateCreated: maybeText });

const text = z.string().nullable();
const paging = {
  query: z.string().max(200).optional().describe('Only those with this text in their name.'),
  limit,
  cursor,
};

export const listProjects = defineTool({
  name: 'list_sentry_projects',
  title: 'List projects',
  description: "List the organization's projects. Use it to find the slug that other tools take as project.",
  input: paging,
  output: z.object({
    projects: z.array(z.object({ id: z.string(), slug: z.string(), name: text, platform: text })),
    next_cursor: nextCursor,
  }),
  annotations: READS,
  async run({ query, limit, cursor }, { sentry, signal }: Context) {
    const { items, next } = await sentry.page(
      Project,
      { path: 'projects/', scope: 'org:read', query: { query, per_page: limit }, signal },
      cursor,
    );
    return { projects: items, next_cursor: next ?? null };
  },
});

export const listReleases = defineTool({
  name: 'list_sentry_releases',
  title: 'List releases',
  description: 'List releases, newest first. Use it to find the full names that get_sentry_session_stats compares.',
  input: { project, ...paging },
  output: z.object({ releases: z.array(z.object({ release: z.string(), created: text })), next_cursor: nextCursor }),
  annotations: READS,
  async run(args, { sentry, signal }: Context) {
    const query = { query: args.query, per_page: args.limit, project: await sentry.projectId(args.project, signal) };
    const { items, next } = await sentry.page(
      Release,
      { path: 'releases/', scope: 'project:read', query, signal },
      args.cursor,
    );
    return {
      releases: items.map(({ version, dateCreated }) => ({ release: version, created: dateCreated })),
      next_cursor: next ?? null,
    };
  },
});
