import { z } from 'zod';
import { idText, maybe, maybeNumber, maybeText } from '../../kit/http/shapes.ts';

const text = z.string().nullable();

export const Issue = z.object({
  id: z.string(),
  short_id: text,
  title: z.string(),
  culprit: text,
  level: text,
  status: text.describe('"ignored" is what Sentry shows as archived.'),
  substatus: text,
  event_count: z.number().nullable(),
  user_count: z.number().nullable(),
  first_seen: text,
  last_seen: text,
  project: text,
  assigned_to: text,
  url: text,
});

/** Reads an issue as Sentry sends it. */
export const SentIssue = z
  .object({
    id: idText,
    shortId: maybeText,
    title: z.string(),
    culprit: maybeText,
    level: maybeText,
    status: maybeText,
    substatus: maybeText,
    count: maybe(idText.transform(Number).pipe(z.number())),
    userCount: maybeNumber,
    firstSeen: maybeText,
    lastSeen: maybeText,
    project: maybe(z.object({ slug: z.string() })),
    assignedTo: maybe(z.object({ name: z.string() })),
    permalink: maybeText,
  })
  .transform(
    (sent): z.output<typeof Issue> => ({
      id: sent.id,
      short_id: sent.shortId,
      title: sent.title,
      culprit: sent.culprit,
      level: sent.level,
      status: sent.status,
      substatus: sent.substatus,
      event_count: sent.count,
      user_count: sent.userCount,
      first_seen: sent.firstSeen,
      last_seen: sent.lastSeen,
      project: sent.project?.slug ?? null,
      assigned_to: sent.assignedTo?.name ?? null,
      url: sent.permalink,
    }),
  );
