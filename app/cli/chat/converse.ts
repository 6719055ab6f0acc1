import type { inferRouterInputs } from '@trpc/server';
import type { ApiRouter } from '../../api/router.ts';
import type { ConverseEvent } from '../../api/routers/assistant.ts';
import { type Entry, type Notice, type Usage, usageOf } from '../../assistant/conversation.ts';
import { messageOf, UserError } from '../../errors.ts';
import type { Approval } from '../../policy/approvals.ts';
import { api } from '../hub-api.ts';
import { count, note } from '../output.ts';
import { answer } from '../request.ts';
import { describeUsage, Transcript, wordsOf } from './transcript.ts';

export type Sending = Omit<inferRouterInputs<ApiRouter>['assistant']['converse'], 'canAnswer'>;

export interface Answer {
  /** The conversation's. */
  id: string;
  /** The model's last words. */
  text: string;
  /** All that this message added. */
  entries: Entry[];
  usage: Usage;
  /** Why it ended early. */
  problem: Omit<Notice, 'type'> | null;
}

/** Sends one message, and shows the answer as it comes. Ctrl-C stops it, and so does the end of this process. */
export async function converse(sending: Sending, streams: boolean): Promise<Answer> {
  const exchange = new Exchange(new Transcript(streams));
  const interrupt = (): void => exchange.stop();
  process.once('SIGINT', interrupt);
  try {
    const input = { ...sending, canAnswer: Boolean(process.stdin.isTTY) };
    for await (const event of await api.assistant.converse.mutate(input, { signal: exchange.unsent }))
      exchange.hear(event);
  } catch (error) {
    if (exchange.unsent.aborted) throw new UserError('STOPPED', 'Stopped.', 'Nothing was sent.');
    if (messageOf(error) !== 'aborted') throw error;
  } finally {
    process.off('SIGINT', interrupt);
  }
  return exchange.finish();
}

/** One message and its answer, as the terminal sees them. */
class Exchange {
  readonly #transcript: Transcript;
  readonly #unsent = new AbortController();
  #sent: { id: string; from: number } | undefined;
  #entries: Entry[] = [];
  #isOver = false;
  #approval: AbortController | undefined;
  #lastProgress = '';

  constructor(transcript: Transcript) {
    this.#transcript = transcript;
  }

  /** Aborts at a stop that comes before the hub has taken the message. */
  get unsent(): AbortSignal {
    return this.#unsent.signal;
  }

  stop(): void {
    if (this.#sent) api.assistant.stop.mutate({ id: this.#sent.id }).catch(report);
    else this.#unsent.abort();
  }

  hear(event: ConverseEvent): void {
    switch (event.type) {
      case 'sent':
        this.#sent = event;
        break;
      case 'conversation':
        this.#entries = event.conversation.entries;
        this.#isOver = !event.isRunning;
        for (const at of this.#entries.keys()) this.#show(at);
        break;
      case 'entry':
        this.#entries[event.at] = event.entry;
        this.#show(event.at);
        break;
      case 'text': {
        const entry = this.#entries[event.at];
        const part = entry?.type === 'reply' ? entry.parts[event.part] : undefined;
        if (part && part.type !== 'call') part.text += event.text;
        this.#show(event.at);
        break;
      }
      case 'progress': {
        const { progress, total, message = '' } = event.progress;
        const line = `  ${total ? `[${Number(Number(progress).toFixed(2))}/${total}] ` : ''}${message}`;
        if (line.trim() && line !== this.#lastProgress && !this.#approval) this.#transcript.aside(line);
        this.#lastProgress = line;
        break;
      }
      case 'approval':
        this.#approval?.abort();
        this.#approval = event.approval ? new AbortController() : undefined;
        if (event.approval && this.#approval) this.#decide(event.approval, this.#approval.signal).catch(report);
        break;
      case 'question':
        answer(event.question).catch(report);
        break;
      case 'idle':
        this.#isOver = true;
    }
  }

  finish(): Answer {
    this.#approval?.abort();
    this.#transcript.endLine();
    if (!this.#sent || !this.#isOver)
      throw new UserError(
        'HUB_LOST',
        'Patchbay stopped before it answered.',
        'See "patchbay chats" for what was done.',
      );
    const entries = this.#entries.slice(this.#sent.from);
    const last = entries.findLast((entry) => entry.type === 'reply');
    const notice = entries.findLast((entry) => entry.type === 'notice');
    const usage = usageOf(entries);
    const facts = [
      usage.inputTokens + usage.outputTokens > 0 && `${last?.model}: ${describeUsage(usage)}.`,
      last?.leftOut && `Left out, to fit the context: ${count(last.leftOut, 'earlier message')}.`,
    ].filter(Boolean);
    if (facts.length > 0) this.#transcript.aside(facts.join(' '));
    const problem = notice ? { code: notice.code, reason: notice.reason, nextStep: notice.nextStep } : null;
    return { id: this.#sent.id, text: last ? wordsOf(last) : '', entries, usage, problem };
  }

  #show(at: number): void {
    const entry = this.#entries[at];
    if (entry?.type === 'reply' && at >= (this.#sent?.from ?? 0)) this.#transcript.show(at, entry);
  }

  async #decide(approval: Approval, withdrawn: AbortSignal): Promise<void> {
    const { id, tool } = approval;
    if (!process.stdin.isTTY)
      return note(
        `${tool} waits for you. Answer in the window, or with "patchbay approve ${id}" or "patchbay deny ${id}".`,
      );
    const { decide } = await import('./approve.ts');
    if (!withdrawn.aborted && !(await decide(approval, withdrawn))) this.stop();
  }
}

function report(error: unknown): void {
  note(messageOf(error));
}
