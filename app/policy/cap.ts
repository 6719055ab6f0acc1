import { randomUUID } from 'node:crypto';
import { ErrorCode, type JsonObject, objectOf, type Result, RpcError } from '../protocol/messages.ts';
import { RecentValues } from './recent-values.ts';
import type { Rules } from './rules/rules.ts';
import type { ServerCall, Stage } from './stage.ts';

const KEPT_SECONDS = 3600;
const MOST_LENGTH = 128_000_000;

export function cap(rules: Rules, cutResults: CutResults): Stage<ServerCall> {
  return async (call, next) => {
    const result = await next(call);
    const capped = cutResults.cap(rules, call, result);
    if (capped !== result) call.decisions.push('Cut to size');
    return capped;
  };
}

/** Cuts results to a size, and keeps the rest as a resource that only the same client can read. */
export class CutResults {
  /** Tells our URIs from those of another hub that is a server here. */
  readonly #prefix = `patchbay-result://${randomUUID().slice(0, 8)}/`;
  readonly #rests = new RecentValues(MOST_LENGTH);

  cap(rules: Rules, { caller, entry }: Pick<ServerCall, 'caller' | 'entry'>, result: Result): Result {
    const bytes = Math.min(...rules.covering('cap', caller.client, entry).map((rule) => rule.bytes));
    const { content, structuredContent, ...others } = result;
    if (
      !Number.isFinite(bytes) ||
      !Array.isArray(content) ||
      Buffer.byteLength(JSON.stringify([content, structuredContent])) <= bytes
    )
      return result;

    const uri = this.#prefix + randomUUID();
    const { text: texts = [], other = [] } = Object.groupBy(content.map(objectOf), ({ type }) =>
      type === 'text' ? 'text' : 'other',
    );
    const whole = texts.map(({ text }) => text).join('\n');
    const start = new TextDecoder('utf-8', { ignoreBOM: true }).decode(Buffer.from(whole).subarray(0, bytes), {
      stream: true,
    });
    const rest = [
      ...(start.length < whole.length ? [{ mimeType: 'text/plain', text: whole.slice(start.length) }] : []),
      ...other.map(asContents),
      ...(structuredContent === undefined
        ? []
        : [{ mimeType: 'application/json', text: JSON.stringify(structuredContent) }]),
    ];
    if (rest.length === 0) return result;
    this.#rests.set(`${caller.client} ${uri}`, JSON.stringify(rest.map((part) => ({ ...part, uri }))), KEPT_SECONDS);
    // As text, which every client shows to its model.
    const notice = `Patchbay cut this result at ${bytes} bytes. For the next hour, the rest is the resource ${uri}`;
    return { ...others, content: [start, notice].filter(Boolean).map((text) => ({ type: 'text', text })) };
  }

  /** Undefined for a URI that is some server's. */
  read(client: string, uri: unknown): Result | undefined {
    if (typeof uri !== 'string' || !uri.startsWith(this.#prefix)) return undefined;
    const rest = this.#rests.get(`${client} ${uri}`);
    if (rest) return { contents: JSON.parse(rest) };
    throw new RpcError(ErrorCode.resourceNotFound, 'The rest of that result is no longer kept. Call the tool again.', {
      uri,
    });
  }
}

function asContents(block: JsonObject): JsonObject {
  if (block.resource) return objectOf(block.resource);
  return typeof block.data === 'string'
    ? { mimeType: block.mimeType, blob: block.data }
    : { mimeType: 'application/json', text: JSON.stringify(block) };
}
