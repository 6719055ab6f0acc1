import { stringify } from 'csv-stringify/sync';
import type { Activity } from './activity.ts';
import type { CallFilter, CallRecord } from './call-record.ts';

const PAGE = 200;
const COLUMNS = [
  'id',
  'at',
  'client',
  'server',
  'tool',
  'outcome',
  'durationMs',
  'error',
  'decisions',
  'arguments',
  'result',
];

/** The matching calls, newest first, a page of text at a time. */
export function* exportCalls(activity: Activity, filter: CallFilter, format: 'jsonl' | 'csv'): Generator<string> {
  // Without the mark, Excel reads UTF-8 as a local code page.
  if (format === 'csv') yield `\uFEFF${COLUMNS.join(',')}\r\n`;
  for (const ids of activity.log.matches(filter)) {
    // The caller gets its turn even while a search finds nothing.
    if (ids.length === 0) yield '';
    for (let start = 0; start < ids.length; start += PAGE) {
      const calls = activity.log.records({ ids: ids.slice(start, start + PAGE) }, PAGE);
      yield format === 'csv' ? toCsv(calls) : calls.map((call) => `${JSON.stringify(call)}\n`).join('');
    }
  }
}

function toCsv(calls: CallRecord[]): string {
  return stringify(calls, {
    columns: COLUMNS,
    record_delimiter: 'windows',
    escape_formulas: true,
    quoted_match: /[\r\n;\t]/,
  });
}
