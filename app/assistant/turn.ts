import { messageOf, UserError } from '../errors.ts';
import { log } from '../log.ts';
import type { Progress } from '../protocol/definitions.ts';
import type { Mask } from '../secrets/mask.ts';
import type { Question } from '../upstream/questions.ts';
import { tokensIn } from './content.ts';
import { type Conversation, callsOf, type Entry, type Reply, stoppedCall } from './conversation.ts';
import type { askModel, ModelEvent, ModelRequest } from './model/ask-model.ts';
import { explain, type Failure } from './providers/failures.ts';
import type { Providers } from './providers/providers.ts';
import { ReplyWriter } from './reply-writer.ts';
import type { Setup } from './setup.ts';
import type { Toolbox } from './toolbox.ts';
import { trim } from './trim.ts';

const LONGEST_DETAIL = 400;
const STOPPED = { code: 'STOPPED', reason: 'Stopped.', nextStep: '' };

/** What happens while the assistant answers. `entry` sets the entry at a place, and `text` adds to one of its parts. */
export type TurnEvent =
  | { type: 'entry'; at: number; entry: Entry }
  | { type: 'text'; at: number; part: number; text: string }
  | { type: 'progress'; progress: Progress }
  | { type: 'question'; question: Question };

export interface TurnParts {
  providers: Providers;
  toolbox: Toolbox;
  mask: Mask;
  loadModel(): Promise<{ askModel: typeof askModel }>;
  save(): void;
  tell(event: TurnEvent): void;
  signal: AbortSignal;
  /** Whether the person who sent the message can answer a server's questions. */
  canAnswer: boolean;
}

/** The provider and model that a setup comes to. */
export async function modelFor(providers: Providers, setup: Setup): Promise<Pick<ModelRequest, 'endpoint' | 'model'>> {
  const { name, model: usual } = providers.get(setup.provider);
  const model = setup.model ?? usual;
  if (model) return { endpoint: await providers.endpoint(name), model };
  throw new UserError(
    'NO_MODEL',
    `No model is chosen for "${name}".`,
    'See "patchbay models", and name one with --model.',
  );
}

/** The tool loop for one message. The setup is read afresh at each step, so that a change applies at once. */
export class Turn {
  readonly #conversation: Conversation;
  readonly #parts: TurnParts;

  constructor(conversation: Conversation, parts: TurnParts) {
    this.#conversation = conversation;
    this.#parts = parts;
  }

  /** Never rejects: whatever ends it early is noted in the conversation. */
  async run(): Promise<void> {
    const { signal, mask, save } = this.#parts;
    const failure = await this.#loop().catch((error) => (signal.aborted ? STOPPED : failureOf(error)));
    if (failure) this.#add({ type: 'notice', ...failure, reason: mask.text(failure.reason) });
    try {
      save();
    } catch (error) {
      if (failure?.code !== failureOf(error).code) this.#add({ type: 'notice', ...failureOf(error) });
    }
  }

  async #loop(): Promise<Failure | undefined> {
    for (let steps = 1; ; steps++) {
      const { reply, failure } = await this.#ask();
      if (failure || callsOf(reply).length === 0) return failure;
      await this.#runCalls(reply);
      this.#parts.signal.throwIfAborted();
      if (steps < this.#conversation.setup.maxSteps) continue;
      return {
        code: 'STEP_LIMIT',
        reason: `The assistant paused at its limit of ${steps} step${steps === 1 ? '' : 's'} for one message.`,
        nextStep: 'Tell it to continue, or raise the limit.',
      };
    }
  }

  async #ask(): Promise<{ reply: Reply; failure: Failure | undefined }> {
    const { mask, signal, tell, loadModel } = this.#parts;
    const [{ request, leftOut }, { askModel }] = await Promise.all([this.#request(), loadModel()]);
    signal.throwIfAborted();
    const reply: Reply = { type: 'reply', provider: request.endpoint.name, model: request.model, parts: [], leftOut };
    const at = this.#add(reply);
    const writer = new ReplyWriter(reply, mask, {
      reshaped: () => this.#show(reply),
      appended: (part, text) => tell({ type: 'text', at, part, text }),
    });
    let last: ModelEvent = { type: 'mishap', mishap: { kind: 'cut' } };
    for await (const event of askModel(request)) {
      if (event.type === 'end' || event.type === 'mishap') last = event;
      else if (event.type === 'call') writer.call(event);
      else writer.write(event);
    }
    let failure: Failure | undefined;
    if (last.type === 'end') {
      reply.usage = last.usage;
      failure = earlyEnd(last.reason);
    } else {
      const { detail } = last.mishap;
      failure = explain(request.endpoint, { ...last.mishap, detail: detail && mask.start(detail, LONGEST_DETAIL) });
    }
    if (signal.aborted) failure = STOPPED;
    writer.finish(!failure);
    this.#show(reply);
    const isEmpty = reply.parts.every((part) => part.type !== 'call' && !(part.type === 'text' && part.text.trim()));
    if (isEmpty) failure ??= { code: 'EMPTY_REPLY', reason: 'The model gave no answer.', nextStep: 'Try again.' };
    return { reply, failure };
  }

  async #request(): Promise<{ request: ModelRequest; leftOut: number }> {
    const { providers, toolbox, signal } = this.#parts;
    const { setup, entries } = this.#conversation;
    const { tools, instructions } = await toolbox.offer(setup.servers);
    const system = [setup.system, instructions].filter((text) => text.trim()).join('\n\n');
    const fixed = tokensIn(system + JSON.stringify(tools));
    if (fixed >= setup.contextTokens) {
      throw new UserError(
        'TOO_MANY_TOOLS',
        `The system prompt and ${tools.length} tools take about ${fixed} tokens of a context of ${setup.contextTokens}.`,
        'Choose fewer servers, or raise the context size.',
      );
    }
    const { sent, leftOut } = trim(entries, setup.contextTokens - fixed);
    return { request: { ...setup, ...(await modelFor(providers, setup)), system, tools, sent, signal }, leftOut };
  }

  /** One at a time and in the model's order, which matters to a device. */
  async #runCalls(reply: Reply): Promise<void> {
    const { toolbox, mask, signal, save, tell, canAnswer } = this.#parts;
    for (const call of callsOf(reply)) {
      // Saved first, so that after a crash the conversation still shows what may have run.
      save();
      const end = signal.aborted
        ? stoppedCall(false)
        : await toolbox.call(call, this.#conversation.setup.servers, {
            signal,
            logged: (id) => {
              call.callId = id;
              this.#show(reply);
            },
            progress: (progress) => tell({ type: 'progress', progress: mask.value(progress) }),
            asked: canAnswer
              ? (question) => tell({ type: 'question', question: { ...question, params: mask.value(question.params) } })
              : undefined,
          });
      Object.assign(call, end);
      this.#show(reply);
    }
    save();
  }

  #add(entry: Entry): number {
    this.#conversation.entries.push(entry);
    this.#show(entry);
    return this.#conversation.entries.length - 1;
  }

  /** A copy, since the entry may change again before the event has been sent. */
  #show(entry: Entry): void {
    this.#parts.tell({ type: 'entry', at: this.#conversation.entries.indexOf(entry), entry: structuredClone(entry) });
  }
}

function earlyEnd(reason: Extract<ModelEvent, { type: 'end' }>['reason']): Failure | undefined {
  if (reason === 'length')
    return {
      code: 'REPLY_TOO_LONG',
      reason: 'The reply reached its limit of tokens, and no call in it was run.',
      nextStep: 'Tell it to continue, or raise the limit.',
    };
  if (reason === 'content-filter')
    return { code: 'FILTERED', reason: "The provider's filter stopped the reply.", nextStep: 'Put it another way.' };
  if (reason === 'error')
    return { code: 'PROVIDER_FAILED', reason: 'The model could not finish its reply.', nextStep: 'Try again.' };
  return undefined;
}

function failureOf(error: unknown): Failure {
  if (error instanceof UserError) return { code: error.code, reason: error.reason, nextStep: error.nextStep };
  log.fault(error);
  return { code: 'FAILED', reason: messageOf(error).replace(/\.?$/, '.'), nextStep: 'Try again.' };
}
