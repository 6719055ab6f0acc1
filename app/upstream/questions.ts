import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { UserError } from '../errors.ts';
import { ErrorCode, objectOf, type Params, type Result, RpcError } from '../protocol/messages.ts';
import { unlessAborted } from '../waiting.ts';

const PATIENCE_MS = 10 * 60_000;

/** An elicitation or a sampling request that waits for the person. */
export interface Question {
  id: string;
  server: string;
  method: string;
  params: Params;
  /** The part of Patchbay whose request caused it, such as `inspector`. Absent when the cause is unknown. */
  client?: string;
}

/** Questions from servers that are answered by hand in Patchbay. */
export class Questions extends EventEmitter<{ change: [] }> {
  readonly #open = new Map<string, { question: Question; answer: PromiseWithResolvers<Result> }>();
  #watchers = 0;

  list(): Question[] {
    return [...this.#open.values()].map(({ question }) => question);
  }

  get isWatched(): boolean {
    return this.#watchers > 0;
  }

  /** Says that a page is open to show questions, until the returned function is called. */
  watch(): () => void {
    this.#watchers++;
    return () => this.#watchers--;
  }

  async askIfWatched(question: Omit<Question, 'id'>, signal: AbortSignal): Promise<Result> {
    if (this.isWatched) return this.ask(question, signal);
    throw new RpcError(
      ErrorCode.internal,
      `Patchbay cannot tell which client this question is for. Open its window to answer there, or run "${question.server}" per client.`,
    );
  }

  async ask(details: Omit<Question, 'id'>, signal: AbortSignal, asked?: (question: Question) => void): Promise<Result> {
    const question = { ...details, id: randomBytes(4).toString('hex') };
    const answer = Promise.withResolvers<Result>();
    const timer = setTimeout(
      () => answer.reject(new Error('Nobody answered the question in Patchbay.')),
      PATIENCE_MS,
    ).unref();
    this.#open.set(question.id, { question, answer });
    this.emit('change');
    asked?.(question);
    try {
      return await unlessAborted(signal, answer.promise);
    } finally {
      clearTimeout(timer);
      this.#open.delete(question.id);
      this.emit('change');
    }
  }

  /** With no result, the question is declined. */
  answer(id: string, result: Result | undefined): void {
    const open = this.#open.get(id);
    if (!open)
      throw new UserError(
        'UNKNOWN_QUESTION',
        `No question "${id}" is waiting.`,
        'It was answered or withdrawn. Run "patchbay questions".',
      );
    if (result) open.answer.resolve(withDefaults(result, open.question));
    else if (open.question.method === 'elicitation/create') open.answer.resolve({ action: 'decline' });
    else open.answer.reject(new RpcError(-1, 'The user declined the request.'));
  }
}

/** Here Patchbay is the one that shows the form, so a field that the person left out takes its default. */
function withDefaults(result: Result, { params }: Question): Result {
  const fields = Object.entries(objectOf(objectOf(params.requestedSchema).properties));
  const defaults = fields.map(([name, field]) => [name, objectOf(field).default]).filter(([, value]) => value != null);
  if (result.action !== 'accept' || defaults.length === 0) return result;
  return { ...result, content: { ...Object.fromEntries(defaults), ...objectOf(result.content) } };
}
