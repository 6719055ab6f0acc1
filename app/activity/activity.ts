import { EventEmitter } from 'node:events';
import { asText } from '../../servers/kit/as-text.ts';
import { UserError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { Cancellation } from '../policy/refusal.ts';
import type { Progress } from '../protocol/definitions.ts';
import type { Mask } from '../secrets/mask.ts';
import { coalesced } from '../waiting.ts';
import type { CallLog, Payload, StoredCall } from './call-log.ts';
import type { CallSummary, Outcome } from './call-record.ts';
import { LogKeeper } from './log-keeper.ts';

const FLUSH_MS = 100;
const LONGEST_TEXT = 1000;
const NO_RESULT: Payload = { text: 'null', cut: false };
const LONGEST_TRACEPARENT = 200;

export interface NewCall extends Pick<CallSummary, 'client' | 'server' | 'tool'> {
  /** They may grow while the call runs. */
  decisions: string[];
  given: unknown;
  /** As the caller sent it. */
  traceparent?: unknown;
  /** Asked at each step, since payload logging can be switched off while the call runs. */
  logsPayloads(): boolean;
  cancel(reason: Error): void;
}

interface CallError {
  text: string;
  code?: string;
  /** Patchbay's own words, which repeat nothing that a server or a client said. */
  isOwn?: boolean;
}

export interface RunningCall {
  id: number;
  progress(progress: Progress): void;
  end(outcome: Outcome, error: CallError | null, result?: unknown): void;
}

/** A call as metrics and traces hear of it. */
export interface EndedCall {
  summary: CallSummary;
  /** Why it failed, unless the tool itself said so. */
  code?: string;
  traceparent?: string;
}

/** A stop that is about to be sent. */
export interface StopCall {
  server: string;
  /** The calls of the workflows that it is a step of. */
  withinCalls: number[];
}

/** Calls as they happen. They are masked at once, then written and announced in batches. */
export class Activity extends EventEmitter<{ calls: [CallSummary[]]; ended: [EndedCall[]]; stop: [StopCall] }> {
  readonly keeper: LogKeeper;
  readonly #mask: Mask;
  readonly #running = new Map<number, { stored: StoredCall; cancel(reason: Error): void }>();
  readonly #unsaved = new Set<StoredCall>();
  readonly #ended: EndedCall[] = [];
  readonly #flushSoon = coalesced(FLUSH_MS, () => this.flush());
  #lastId: number;

  constructor(path: string, mask: Mask) {
    super();
    this.setMaxListeners(0);
    this.keeper = new LogKeeper(path);
    this.#mask = mask;
    this.#lastId = this.keeper.log.lastId();
  }

  /** The log, with every call so far in it. */
  get log(): Omit<CallLog, 'save' | 'prune' | 'close'> {
    this.flush();
    return this.keeper.log;
  }

  get runningCount(): number {
    return this.#running.size;
  }

  /** The log holds no progress, so rows read from it get theirs here. */
  withProgress<T extends CallSummary>(call: T): T {
    const progress = this.#running.get(call.id)?.stored.summary.progress;
    return progress ? { ...call, progress } : call;
  }

  begin({ client, server, tool, decisions, given, traceparent, logsPayloads, cancel }: NewCall): RunningCall {
    const id = ++this.#lastId;
    const started = performance.now();
    const stored: StoredCall = {
      summary: {
        id,
        at: new Date().toISOString(),
        client: this.#text(client),
        server,
        tool: server ? tool : this.#text(tool),
        outcome: 'running',
        durationMs: null,
        error: null,
        decisions: [],
      },
      payloads: logsPayloads() ? { arguments: this.#payload(given), result: NO_RESULT } : null,
    };
    const update = (change: Partial<CallSummary>): void => {
      stored.summary = { ...stored.summary, ...change, decisions: decisions.map((decision) => this.#text(decision)) };
      this.#unsaved.add(stored);
      this.#flushSoon();
    };
    this.#running.set(id, { stored, cancel });
    update({});
    return {
      id,
      progress: ({ progress, total, message }) =>
        update({
          progress: {
            progress: Number(asText(progress)),
            total: typeof total === 'number' ? total : undefined,
            message: message && stored.payloads && logsPayloads() ? this.#text(asText(message)) : undefined,
          },
        }),
      end: (outcome, error, result) => {
        this.#running.delete(id);
        if (!logsPayloads()) stored.payloads = null;
        if (stored.payloads && result !== undefined) stored.payloads.result = this.#payload(result);
        const durationMs = Math.round((performance.now() - started) * 10) / 10;
        const text = error && (stored.payloads || error.isOwn ? error.text : withoutText(error));
        update({ outcome, durationMs, error: text && this.#text(text), progress: undefined });
        if (this.listenerCount('ended') === 0) return;
        this.#ended.push({
          summary: stored.summary,
          code: error?.code && this.#text(error.code),
          traceparent: typeof traceparent === 'string' ? this.#mask.start(traceparent, LONGEST_TRACEPARENT) : undefined,
        });
      },
    };
  }

  cancel(id: number): void {
    const running = this.#running.get(id);
    if (!running)
      throw new UserError('NOT_RUNNING', `Call ${id} is not running.`, 'See "patchbay log --outcome running".');
    running.cancel(
      new Cancellation('CANCELLED', 'The user cancelled this call in Patchbay.', 'Ask before trying it again.'),
    );
  }

  cancelWhere(matches: (call: CallSummary) => boolean): void {
    for (const [id, { stored }] of this.#running) if (matches(stored.summary)) this.cancel(id);
  }

  flush(): void {
    if (this.#unsaved.size === 0) return;
    const calls = [...this.#unsaved];
    this.#unsaved.clear();
    this.keeper.save(calls);
    this.emit(
      'calls',
      calls.map(({ summary }) => summary),
    );
    if (this.#ended.length > 0) this.emit('ended', this.#ended.splice(0));
  }

  close(): void {
    this.flush();
    this.keeper.close();
  }

  #text(text: string): string {
    return this.#mask.start(text, LONGEST_TEXT);
  }

  #payload(value: unknown): Payload {
    const json = JSON.stringify(value);
    const limit = LIMITS.logPayloadBytes;
    if (json.length <= limit && Buffer.byteLength(json) <= limit) {
      // Masking the text could break the JSON around a secret that is a number, so a hit is masked by value.
      return { text: this.#mask.text(json) === json ? json : JSON.stringify(this.#mask.value(value)), cut: false };
    }
    const start = Buffer.from(this.#mask.start(json, limit)).subarray(0, limit);
    return { text: new TextDecoder().decode(start, { stream: true }), cut: true };
  }
}

function withoutText({ code }: CallError): string {
  return `${code ? `It ended with the code ${code}` : 'The tool reported an error'}. The text is not kept, since payload logging is off.`;
}
