import { z } from 'zod';
import type { Progress } from '../protocol/definitions.ts';

export const OUTCOMES = ['running', 'ok', 'error', 'refused', 'cancelled', 'needs-input'] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** A row of the log. Ids grow in the order in which calls began. */
export interface CallSummary {
  id: number;
  /** When it began, in ISO 8601. */
  at: string;
  client: string;
  /** Null for a tool that no server has. */
  server: string | null;
  tool: string;
  outcome: Outcome;
  durationMs: number | null;
  error: string | null;
  /** What the pipeline decided and by which rule, in order. */
  decisions: string[];
  /** Only while it runs. */
  progress?: Progress;
}

export interface CallRecord extends CallSummary {
  /** JSON, with secrets masked. A payload that was cut is the start of its JSON text, as a string. */
  arguments: unknown;
  result: unknown;
  /** False where payload logging was off. Both are then null. */
  payloadsKept: boolean;
  argumentsCut: boolean;
  resultCut: boolean;
}

export const callFilter = z.object({
  id: z.int().optional(),
  /** Only among these calls. */
  ids: z.array(z.int()).optional(),
  client: z.string().optional(),
  server: z.string().optional(),
  tool: z.string().optional(),
  outcome: z.enum(OUTCOMES).optional(),
  /** Found in the tool's name, the client's, the arguments, the result or the error, in any letter case. */
  search: z.string().max(1000).optional(),
  since: z.iso.datetime({ offset: true }).optional(),
  /** For paging: only calls with a smaller id. */
  before: z.int().optional(),
});
export type CallFilter = z.output<typeof callFilter>;
