import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import { UserError } from '../errors.ts';
import type { Home } from '../home/home.ts';
import type { Installation } from '../home/installation.ts';
import { type Conversation, callsOf, type Message } from './conversation.ts';
import { type ConversationSummary, Conversations } from './conversations.ts';
import { Providers } from './providers/providers.ts';
import { type SetupChange, setupChange } from './setup.ts';
import { attachmentRequest, Toolbox, type ToolboxParts } from './toolbox.ts';
import { modelFor, Turn, type TurnEvent } from './turn.ts';

const LONGEST_TITLE = 60;

export const sendRequest = z.object({
  /** Without it, a new conversation begins. */
  id: z.string().optional(),
  /** With no text and no attachment, the model is asked again as things stand. */
  text: z.string().default(''),
  attachments: z.array(attachmentRequest).max(20).default([]),
  setup: setupChange.default({}),
  canAnswer: z.boolean().default(true),
});

/** `conversation` gives the whole of it, and `idle` says that the assistant has finished answering. */
export type ChatEvent =
  { type: 'conversation'; conversation: Conversation; isRunning: boolean } | TurnEvent | { type: 'idle' };

interface Running {
  conversation: Conversation;
  controller: AbortController;
  ended: Promise<void>;
}

interface AssistantParts extends ToolboxParts {
  home: Home;
  installation: Installation;
}

/** The built-in chat. `change` is for the list of conversations, and `event` for what happens within one. */
export class Assistant extends EventEmitter<{ change: []; event: [id: string, event: ChatEvent] }> {
  readonly providers: Providers;
  readonly toolbox: Toolbox;
  readonly #conversations: Conversations;
  readonly #parts: AssistantParts;
  readonly #running = new Map<string, Running>();

  constructor(parts: AssistantParts) {
    super();
    this.setMaxListeners(0);
    this.#parts = parts;
    this.providers = new Providers(parts.home.assistant, parts.secrets);
    this.toolbox = new Toolbox(parts);
    this.#conversations = new Conversations(parts.home.conversations);
  }

  list(): (ConversationSummary & { isRunning: boolean })[] {
    return this.#conversations.list().map((summary) => ({ ...summary, isRunning: this.#running.has(summary.id) }));
  }

  snapshot(id: string): Extract<ChatEvent, { type: 'conversation' }> {
    return { type: 'conversation', conversation: structuredClone(this.#get(id)), isRunning: this.#running.has(id) };
  }

  /** Whether a call in the log is one of the step that a conversation is running. */
  isCalling(id: string, callId: number | undefined): boolean {
    const step = this.#running.get(id)?.conversation.entries.at(-1);
    return callId !== undefined && step?.type === 'reply' && callsOf(step).some((call) => call.callId === callId);
  }

  /** Resolves once the message is stored. The answer follows in events, as the entries from `from` on. */
  async send(
    { id, text, attachments, setup, canAnswer }: z.output<typeof sendRequest>,
    signal: AbortSignal,
  ): Promise<{ id: string; from: number }> {
    const { mask } = this.#parts.secrets;
    const isAgain = !text.trim() && attachments.length === 0;
    if (isAgain && id === undefined) throw new UserError('NO_MESSAGE', 'The message is empty.', 'Say what you want.');
    await modelFor(this.providers, this.providers.applied(id ? this.#get(id).setup : this.providers.defaults, setup));
    const message: Message = { type: 'message', text: mask.text(text.trim()), attachments: [] };
    for (const request of attachments) message.attachments.push(await this.toolbox.attach(request, { signal }));
    signal.throwIfAborted();

    // Nothing is awaited from here on, so that two messages cannot both begin.
    if (id && this.#running.has(id))
      throw new UserError('BUSY', 'The assistant is still answering in this conversation.', 'Wait, or stop it.');
    const conversation = id ? this.#get(id) : this.#conversations.create(titleOf(message), this.providers.defaults);
    conversation.setup = this.providers.applied(conversation.setup, setup);
    if (!isAgain) conversation.entries.push(message);
    conversation.updatedAt = new Date().toISOString();
    this.#conversations.save(conversation);
    const from = conversation.entries.length;
    this.#start(conversation, canAnswer);
    return { id: conversation.id, from };
  }

  update(id: string, { title, setup = {} }: { title?: string; setup?: SetupChange }): Conversation {
    const conversation = this.#get(id);
    conversation.setup = this.providers.applied(conversation.setup, setup);
    if (title) conversation.title = this.#parts.secrets.mask.text(title);
    this.#conversations.save(conversation);
    this.#announce(id);
    return conversation;
  }

  async remove(id: string): Promise<void> {
    await this.stop(id);
    this.#conversations.remove(id);
    this.emit('change');
  }

  /** Cancels the request or the call in flight. Gives whether there was one. */
  async stop(id: string): Promise<boolean> {
    const running = this.#running.get(id);
    running?.controller.abort(new Error('The user stopped the assistant.'));
    await running?.ended;
    return running !== undefined;
  }

  async stopAll(): Promise<void> {
    await Promise.all([...this.#running.keys()].map((id) => this.stop(id)));
  }

  #get(id: string): Conversation {
    return this.#running.get(id)?.conversation ?? this.#conversations.read(id);
  }

  #start(conversation: Conversation, canAnswer: boolean): void {
    const { id } = conversation;
    const controller = new AbortController();
    const turn = new Turn(conversation, {
      providers: this.providers,
      toolbox: this.toolbox,
      mask: this.#parts.secrets.mask,
      loadModel: () => import(pathToFileURL(join(this.#parts.installation.distFolder, 'model.js')).href),
      save: () => this.#conversations.save(conversation),
      tell: (event) => this.emit('event', id, event),
      signal: controller.signal,
      canAnswer,
    });
    const ended = turn.run().then(() => {
      this.#running.delete(id);
      this.emit('event', id, { type: 'idle' });
      this.emit('change');
    });
    this.#running.set(id, { conversation, controller, ended });
    this.#announce(id);
  }

  #announce(id: string): void {
    this.emit('event', id, this.snapshot(id));
    this.emit('change');
  }
}

function titleOf({ text, attachments }: Message): string {
  const line = (text || attachments.map(({ name }) => name).join(', ')).replace(/[\s\p{Cc}]+/gu, ' ');
  return line.length > LONGEST_TITLE
    ? `${line
        .slice(0, LONGEST_TITLE - 1)
        .toWellFormed()
        .trimEnd()}…`
    : line;
}
