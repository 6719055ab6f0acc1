import { UserError } from '../errors.ts';
import { cutTo, type Piece, pieceOf, piecesOfResult, tokensIn, tokensOf } from './content.ts';
import { type CallPart, callsOf, type Entry, type Message, type Reply, type TextPart } from './conversation.ts';

/** Roles, ids and the like. */
const OVERHEAD_TOKENS = 10;

export type SentCall = CallPart & { output: Piece[] };

/** An entry as a model gets it. `at` is its place in the conversation. */
export type Sent =
  { type: 'message'; pieces: Piece[] } | (Omit<Reply, 'parts'> & { at: number; parts: (TextPart | SentCall)[] });

/**
 * The newest entries that fit in `room` tokens. What is sent starts with a message of the person's, a reply never goes
 * without the message that it answers, and the latest message and reply always go.
 */
export function trim(entries: Entry[], room: number): { sent: Sent[]; leftOut: number } {
  const turns = turnsOf(entries);
  const total = turns.reduce((sum, { replies }) => sum + 1 + replies.length, 0);
  const sent: Sent[] = [];
  let left = room;
  for (const { message, replies } of turns.toReversed()) {
    const isLatest = sent.length === 0;
    const asked = sentMessage(message);
    const cost = tokensOfSent(asked);
    if (cost > left && isLatest) throw tooLong(cost, room);
    if (cost > left) break;
    left -= cost;
    const kept: Sent[] = [];
    for (const { reply, at } of replies.toReversed()) {
      // One step's results take half the room at most, so that the step before it can still be seen.
      const answered = sentReply(reply, at, (isLatest ? room - cost : room) / 2);
      if (tokensOfSent(answered) > left && !(isLatest && kept.length === 0)) break;
      left -= tokensOfSent(answered);
      kept.unshift(answered);
    }
    // A request without any of its answers would read as one that is still to be done.
    if (kept.length === 0 && replies.length > 0) break;
    sent.unshift(asked, ...kept);
    if (kept.length < replies.length) break;
  }
  return { sent, leftOut: total - sent.length };
}

export function tokensOfSent(entry: Sent): number {
  if (entry.type === 'message') return OVERHEAD_TOKENS + tokensOf(entry.pieces);
  return entry.parts.reduce(
    (sum, part) =>
      sum +
      OVERHEAD_TOKENS +
      (part.type === 'call'
        ? tokensIn(part.tool + JSON.stringify(part.arguments)) + tokensOf(part.output)
        : tokensIn(part.text)),
    0,
  );
}

function turnsOf(entries: Entry[]): { message: Message; replies: { reply: Reply; at: number }[] }[] {
  const turns: ReturnType<typeof turnsOf> = [];
  for (const [at, entry] of entries.entries()) {
    if (entry.type === 'message') turns.push({ message: entry, replies: [] });
    if (entry.type === 'reply' && entry.parts.length > 0) turns.at(-1)?.replies.push({ reply: entry, at });
  }
  return turns;
}

function sentMessage({ text, attachments }: Message): Sent {
  const attached = attachments.flatMap(({ kind, name, content }): Piece[] => [
    { type: 'text', text: `Attached ${kind} ${name}:` },
    ...content.map(pieceOf),
  ]);
  const pieces: Piece[] = [...attached, { type: 'text', text }];
  return { type: 'message', pieces: pieces.filter((piece) => piece.type === 'image' || piece.text.trim()) };
}

function sentReply(reply: Reply, at: number, roomForResults: number): Sent {
  const share = Math.floor(roomForResults / callsOf(reply).length);
  const parts = reply.parts.map((part) =>
    part.type === 'call' ? { ...part, output: cutTo(share, piecesOfResult(part.result ?? {})) } : part,
  );
  return { ...reply, at, parts };
}

function tooLong(tokens: number, room: number): UserError {
  return new UserError(
    'TOO_LONG',
    `This message takes about ${tokens} tokens, and the context has room for ${room}.`,
    'Send less, choose fewer servers, or raise the context size.',
  );
}
