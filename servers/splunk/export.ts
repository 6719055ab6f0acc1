import { z } from 'zod';
import { Failure } from '../kit/failure.ts';
import type { Failures } from '../kit/http/failures.ts';
import { isHtml, parseJson, type Reply, textOf } from '../kit/http/reply.ts';
import { listOf } from '../kit/http/shapes.ts';

const Line = z.object({
  preview: z.boolean().optional(),
  result: z.record(z.string(), z.unknown()).optional(),
  messages: listOf(z.object({ type: z.string(), text: z.string() })),
});

export interface Exported {
  rows: Record<string, unknown>[];
  warnings: string[];
}

/** An export is one JSON object a line. It can hold previews of its rows, and can fail under HTTP 200. */
export function readExport(reply: Reply, failures: Failures): Exported {
  if (reply.status === 204) throw failures.of('NO_CONTENT', 'answered the search with no content (HTTP 204).');
  if (isHtml(reply)) throw failures.ofPage(reply);
  const lines = textOf(reply)
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => {
      try {
        return Line.parse(parseJson(line));
      } catch {
        throw failures.ofReply('BAD_REPLY', 'sent a line that is no search result', {
          ...reply,
          bytes: Buffer.from(line),
        });
      }
    });
  if (lines.length === 0)
    return { rows: [], warnings: ['Splunk sent an empty reply, which usually means that nothing matched.'] };
  const said = (...types: string[]): string[] => [
    ...new Set(
      lines.flatMap(({ messages }) => messages.filter(({ type }) => types.includes(type)).map(({ text }) => text)),
    ),
  ];
  const errors = said('FATAL', 'ERROR');
  if (errors.length > 0) {
    throw new Failure({
      code: 'SEARCH_FAILED',
      reason: `Splunk could not run the search. It said: ${errors.join(' ').slice(0, 1000)}`,
      nextStep: 'Correct the search, and call again.',
      retrySafe: true,
    });
  }
  return { rows: lines.flatMap(({ preview, result }) => (result && !preview ? [result] : [])), warnings: said('WARN') };
}
