import type { Mask } from '../secrets/mask.ts';
import type { CallPart, Reply, TextPart } from './conversation.ts';

interface OpenPart {
  part: TextPart;
  /** The end of the text that may be the start of a key. */
  held: string;
}

interface Changes {
  /** A part was added. */
  reshaped(): void;
  appended(part: number, text: string): void;
}

/** Builds a reply from a model's stream, with stored secrets masked. A provider knows its key, and may repeat it. */
export class ReplyWriter {
  readonly #reply: Reply;
  readonly #mask: Mask;
  readonly #changes: Changes;
  readonly #open = new Map<string, OpenPart>();
  /** Each call with its place among the parts. */
  readonly #calls: [number, CallPart][] = [];

  constructor(reply: Reply, mask: Mask, changes: Changes) {
    this.#reply = reply;
    this.#mask = mask;
    this.#changes = changes;
  }

  /** Text goes out by whole words, since a key could not be masked once half of it had been shown. */
  write({ id, type, text, metadata }: TextPart & { id: string }): void {
    const open = this.#open.get(id) ?? this.#begin(id, type);
    if (metadata) open.part.metadata = metadata;
    const wordsEnd = text.split('').findLastIndex((character) => character < '!' || character > '~') + 1;
    if (wordsEnd > 0) this.#release(open, text.slice(0, wordsEnd));
    open.held += text.slice(wordsEnd);
  }

  call(call: CallPart): void {
    const masked = { ...call, tool: this.#mask.text(call.tool), arguments: this.#mask.value(call.arguments ?? null) };
    this.#calls.push([this.#reply.parts.length + this.#calls.length, masked]);
  }

  /** The calls of a reply that is not whole are dropped: their arguments may be cut, or a later call missing. */
  finish(isWhole: boolean): void {
    for (const open of this.#open.values()) {
      this.#release(open, '');
      open.part.text = this.#mask.text(open.part.text);
      if (!isWhole) delete open.part.metadata;
    }
    const { parts } = this.#reply;
    if (isWhole) for (const [at, call] of this.#calls) parts.splice(at, 0, call);
    this.#reply.parts = parts.filter((part) => part.type === 'call' || part.text.trim() || part.metadata);
  }

  #begin(id: string, type: TextPart['type']): OpenPart {
    const open = { part: { type, text: '' }, held: '' };
    this.#open.set(id, open);
    this.#reply.parts.push(open.part);
    this.#changes.reshaped();
    return open;
  }

  #release(open: OpenPart, more: string): void {
    const text = this.#mask.text(open.held + more);
    open.held = '';
    open.part.text += text;
    if (text) this.#changes.appended(this.#reply.parts.indexOf(open.part), text);
  }
}
