import type { Advice } from './failures.ts';

type Scalar = string | number | boolean;

/** A list repeats its key, and an undefined value is left out. */
export type Query = Record<string, Scalar | readonly Scalar[] | undefined>;

export interface HttpRequest {
  /** GET, or POST when there is a body. */
  method?: string;
  /** Added to the base URL as it is, so build it with `urlPath`. It may end in a query. */
  path: string;
  query?: Query;
  headers?: Record<string, string>;
  form?: Query;
  /** Give its `content-type` in `headers`. */
  body?: string | Uint8Array;
  signal?: AbortSignal;
  /** For a POST that only reads, so that a failure calls it safe to retry. */
  idempotent?: boolean;
  timeoutMs?: number;
  maxBytes?: number;
  /** Past `maxBytes`, keep the start and set `truncated`, instead of failing. */
  truncate?: boolean;
  advice?: Advice;
}

export function encodeQuery(query: Query): string {
  const pairs = Object.entries(query).flatMap(([key, values]) =>
    [values ?? []].flat().map((value): [string, string] => [key, String(value)]),
  );
  return new URLSearchParams(pairs).toString();
}
