import { z } from 'zod';
import type { CallContext } from '../kit/results.ts';
import { shortened } from '../kit/shortened.ts';
import { defineTool, type Tool } from '../kit/tool.ts';
import { Paging, pagingOf, slice, windowInput } from './paging.ts';
import { quoted, readOnlySearch } from './spl.ts';
import type { Dependencies } from './splunk.ts';

const MOST_CHARACTERS = 200_000;
const LONGEST_VALUE = 10_000;
const annotations = { readOnlyHint: true, openWorldHint: true } as const;

const time = z
  .string()
  .trim()
  .regex(/^[\w@:.+/-]{1,60}$/, 'give a time such as -24h, -7d@d, now, 2026-01-31T08:00:00Z or epoch seconds')
  .refine((text) => !/^rt/i.test(text), 'a real-time search would never end');
const range = {
  earliest: time.default('-24h').describe('Such as -24h, -7d@d, 2026-01-31T08:00:00Z or epoch seconds.'),
  latest: time.default('now').describe('The end of the range, written like earliest.'),
};

export const listFiredAlerts = defineTool({
  name: 'list_splunk_fired_alerts',
  title: 'List fired alerts',
  description: 'List the times that alerts went off, newest first. Use it to see what has been alerting lately.',
  input: {
    ss_name: z
      .string()
      .min(1)
      .max(500)
      .refine((name) => !/[`\p{Cc}]/u.test(name), 'write * in place of a backtick or a control character')
      .default('*')
      .describe("The alert's title, where * matches anything."),
    ...range,
    ...windowInput(100, 500),
  },
  output: z.object({
    alerts: z.array(z.object({ _time: z.string().nullable(), ss_name: z.string() })),
    ...Paging.shape,
    warnings: z.array(z.string()),
  }),
  annotations,
  async run({ ss_name: name, ...args }, { splunk, signal }: Dependencies & CallContext) {
    const fired = `search index=_audit action=alert_fired ss_name=${quoted(name)}`;
    const wanted = args.offset + args.count + 1;
    const { rows, warnings } = await splunk.export(
      `${fired} | eval epoch=_time | table _time epoch ss_name | head ${wanted}`,
      args,
      signal,
    );
    const counted = rows.length < wanted ? undefined : await splunk.export(`${fired} | stats count`, args, signal);
    const total = Math.max(rows.length, Number(counted?.rows[0]?.count) || 0);
    const alerts = slice(rows, args).map((row) => ({
      _time: timeOf(row.epoch, row._time),
      ss_name: String(row.ss_name ?? ''),
    }));
    if (total === 0) warnings.push('A role that may not search the _audit index also gets no rows.');
    return { alerts, ...pagingOf(alerts, args, total), warnings };
  },
});

export function searchSplunk(extraCommands: string[]): Tool<Dependencies> {
  return defineTool({
    name: 'search_splunk',
    title: 'Search',
    description:
      'Run an SPL search over a time range, and give a page of its rows. Name an index, and summarise with stats where you can. Commands that write, macros and saved searches are refused.',
    input: {
      query: z.string().trim().min(1).max(10_000).describe('Such as: index=web status=500 | stats count by host'),
      ...range,
      ...windowInput(100, 1000),
    },
    output: z.object({
      rows: z.array(z.record(z.string(), z.unknown())).describe('Values are strings, or lists of them.'),
      ...Paging.omit({ total: true }).shape,
      warnings: z.array(z.string()),
    }),
    annotations,
    async run({ query, ...args }, { splunk, signal }: Dependencies & CallContext) {
      const search = `${readOnlySearch(query, extraCommands)} | eval patchbay_epoch=_time | head ${args.offset + args.count + 1}`;
      const found = await splunk.export(search, args, signal);
      const page = slice(found.rows, args).map(readableRow);
      let characters = 0;
      const rows = page.filter((row, index) => {
        characters += JSON.stringify(row).length;
        return index === 0 || characters <= MOST_CHARACTERS;
      });
      const cut =
        rows.length < page.length
          ? [`This page was cut at ${MOST_CHARACTERS} characters. Keep fewer fields with "| table".`]
          : [];
      return { rows, ...pagingOf(rows, args, found.rows.length), warnings: [...found.warnings, ...cut] };
    },
  });
}

function readableRow({ patchbay_epoch: epoch, ...row }: Record<string, unknown>): Record<string, unknown> {
  const short = Object.entries(row).map(([field, value]) => [
    field,
    typeof value === 'string' && value.length > LONGEST_VALUE
      ? `${shortened(value, LONGEST_VALUE)} (${value.length - LONGEST_VALUE} more characters)`
      : value,
  ]);
  return { ...Object.fromEntries(short), ...('_time' in row && { _time: timeOf(epoch, row._time) }) };
}

/** Splunk's own spelling ends in a zone's abbreviation, which is ambiguous, so it is only the fallback. */
function timeOf(epoch: unknown, spelt: unknown): string | null {
  const date = new Date(Number(epoch || Number.NaN) * 1000);
  return date.toJSON() ?? (typeof spelt === 'string' ? spelt : null);
}
