import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder, readVersioned, writeJson } from '../../servers/kit/files/json-file.ts';
import { UserError } from '../errors.ts';
import {
  CONVERSATION_VERSION,
  type Conversation,
  callsOf,
  conversationSchema,
  failedCall,
  type Usage,
  usageOf,
} from './conversation.ts';
import type { Setup } from './setup.ts';

const ID = /^[\w-]{1,64}$/;
const INTERRUPTED =
  'INTERRUPTED: Patchbay stopped before this call ended. It may have run, so check before repeating it.';

export interface ConversationSummary {
  id: string;
  title: string;
  updatedAt: string;
  usage: Usage;
  /** Why its file cannot be read. */
  problem: string | null;
}

/** One file for each conversation, so that damage to one costs no other. */
export class Conversations {
  readonly #folder: string;
  /** By id, each with the state of the file that it was read from. */
  readonly #summaries = new Map<string, { stamp: string; summary: ConversationSummary }>();

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** It is not stored until it is saved. */
  create(title: string, setup: Setup): Conversation {
    const id = randomBytes(4).toString('hex');
    if (existsSync(this.#path(id))) return this.create(title, setup);
    return { version: CONVERSATION_VERSION, id, title, updatedAt: new Date().toISOString(), setup, entries: [] };
  }

  /** Newest first. */
  list(): ConversationSummary[] {
    const names = existsSync(this.#folder) ? readdirSync(this.#folder) : [];
    return names
      .flatMap((name) => (name.endsWith('.json') && ID.test(name.slice(0, -5)) ? this.#summary(name.slice(0, -5)) : []))
      .sort((one, other) => other.updatedAt.localeCompare(one.updatedAt));
  }

  /** For a conversation that is not running: a call that has no result by now will never get one. */
  read(id: string): Conversation {
    const conversation = readVersioned(this.#path(id), CONVERSATION_VERSION, conversationSchema);
    if (!conversation) throw unknown(id);
    for (const call of conversation.entries.flatMap((entry) => (entry.type === 'reply' ? callsOf(entry) : [])))
      if (!call.result) Object.assign(call, failedCall(INTERRUPTED, 'cancelled'));
    // A file that was copied under another name must not be saved over the original.
    return { ...conversation, id };
  }

  save(conversation: Conversation): void {
    makeFolder(this.#folder);
    writeJson(this.#path(conversation.id), conversation);
    const { id } = conversation;
    this.#summaries.set(id, { stamp: this.#stat(id).stamp, summary: summaryOf(conversation) });
  }

  remove(id: string): void {
    if (!existsSync(this.#path(id))) throw unknown(id);
    rmSync(this.#path(id));
    this.#summaries.delete(id);
  }

  #summary(id: string): ConversationSummary {
    const { stamp, updatedAt } = this.#stat(id);
    const known = this.#summaries.get(id);
    if (known?.stamp === stamp) return known.summary;
    let summary: ConversationSummary;
    try {
      summary = summaryOf(this.read(id));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      summary = { id, title: 'Unreadable conversation', updatedAt, usage: usageOf([]), problem: error.message };
    }
    this.#summaries.set(id, { stamp, summary });
    return summary;
  }

  #stat(id: string): { stamp: string; updatedAt: string } {
    const stats = statSync(this.#path(id), { throwIfNoEntry: false });
    return { stamp: `${stats?.ctimeMs} ${stats?.size}`, updatedAt: new Date(stats?.mtimeMs ?? 0).toISOString() };
  }

  #path(id: string): string {
    if (!ID.test(id)) throw unknown(id);
    return join(this.#folder, `${id}.json`);
  }
}

function summaryOf({ id, title, updatedAt, entries }: Conversation): ConversationSummary {
  return { id, title, updatedAt, usage: usageOf(entries), problem: null };
}

function unknown(id: string): UserError {
  return new UserError('UNKNOWN_CONVERSATION', `There is no conversation "${id}".`, 'See "patchbay chats".');
}
