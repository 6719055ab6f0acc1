import { hash, randomUUID } from 'node:crypto';
import type { EndedCall } from '../activity/activity.ts';
import { IDENTITY } from '../identity.ts';
import type { JsonObject } from '../protocol/messages.ts';
import type { Destination } from './outbox.ts';

/** Ids are derived from this, so that a batch which is sent again has the same ones. */
const RUN = randomUUID();
const SPAN_KIND_SERVER = 2;
const STATUS_ERROR = 2;
const TRACEPARENT = /^(?!ff)[\da-f]{2}-(?!0{32})([\da-f]{32})-(?!0{16})([\da-f]{16})-([\da-f]{2})(?:$|(?<!^00.*)-)/;

/** OTLP over HTTP, in its JSON encoding. */
export function traceDestination(url: string, headers: () => Promise<Record<string, string>>): Destination<EndedCall> {
  const resource = { attributes: attributes({ 'service.name': 'patchbay', 'service.version': IDENTITY.version }) };
  const scope = { name: 'patchbay', version: IDENTITY.version };
  return {
    noun: 'Traces',
    url,
    batch: 250,
    kept: 4000,
    headers: async () => ({ ...(await headers()), 'content-type': 'application/json' }),
    body: (calls) =>
      JSON.stringify({ resourceSpans: [{ resource, scopeSpans: [{ scope, spans: calls.map(spanOf) }] }] }),
  };
}

/** A caller that chose not to record its trace gets no span in it. */
export function isSampled({ traceparent = '' }: EndedCall): boolean {
  const flags = TRACEPARENT.exec(traceparent)?.[3];
  return flags === undefined || (Number.parseInt(flags, 16) & 1) === 1;
}

export function testCall(): EndedCall {
  const names = { client: 'patchbay', server: null, tool: 'test' };
  const at = new Date().toISOString();
  return { summary: { ...names, id: 0, at, outcome: 'ok', durationMs: 1, error: null, decisions: [] } };
}

/** Names, times and codes only: an error's text can repeat a payload. */
function spanOf(call: EndedCall): JsonObject {
  const { id, at, client, server, tool, outcome, durationMs, decisions } = call.summary;
  const randomHex = hash('sha256', `${RUN} ${id} ${at}`);
  const [, traceId = randomHex.slice(32), parentSpanId] = TRACEPARENT.exec(call.traceparent ?? '') ?? [];
  const start = BigInt(Date.parse(at)) * 1_000_000n;
  const hasFailed = outcome === 'error' || outcome === 'refused';
  return {
    traceId,
    spanId: randomHex.slice(0, 16),
    parentSpanId,
    name: server ? `tools/call ${tool}` : 'tools/call',
    kind: SPAN_KIND_SERVER,
    startTimeUnixNano: String(start),
    endTimeUnixNano: String(start + BigInt(Math.round((durationMs ?? 0) * 1e6))),
    attributes: attributes({
      'mcp.method.name': 'tools/call',
      'gen_ai.operation.name': 'execute_tool',
      'gen_ai.tool.name': tool,
      'error.type': hasFailed ? (call.code ?? 'tool_error') : null,
      'patchbay.call.id': id,
      'patchbay.client': client,
      'patchbay.server': server,
      'patchbay.outcome': outcome,
      'patchbay.decisions': decisions.join('; ') || null,
    }),
    status: hasFailed ? { code: STATUS_ERROR } : {},
  };
}

function attributes(values: Record<string, string | number | null>): JsonObject[] {
  return Object.entries(values).flatMap(([key, value]) =>
    value === null
      ? []
      : { key, value: typeof value === 'number' ? { intValue: String(value) } : { stringValue: value } },
  );
}
