import { LIMITS } from '../limits.ts';
import { measureJson } from './measure-json.ts';
import { ErrorCode, isObject, type Message, type RequestId, RpcError } from './messages.ts';

/** Up to this length a text is cheap to parse whatever it holds, and each message of a batch can fail alone. */
const SHORT_TEXT = 256 * 1024;
const TOO_DEEP = `The message is nested deeper than the limit of ${LIMITS.messageDepth} levels.`;
const TOO_MANY = `The batch is past the limit of ${LIMITS.messagesPerBatch} messages.`;

/** Text that could not be taken as a message, with the id to fail if one could be read. */
export class BadMessage extends RpcError {
  readonly id: RequestId | null;
  /** False for a reply, whose id belongs to one of our own requests. */
  readonly isRequest: boolean;

  constructor(code: number, message: string, id: RequestId | null = null, isRequest = true) {
    super(code, message);
    this.id = id;
    this.isRequest = isRequest;
  }
}

/** Reads one message, or each of a batch. Unknown fields are kept. */
export function parseMessages(text: string): (Message | BadMessage)[] {
  if (text.length > SHORT_TEXT) {
    const { depth, members } = measureJson(text);
    const isBatch = /^\s*\[/.test(text);
    if (isBatch && members > LIMITS.messagesPerBatch) return [new BadMessage(ErrorCode.invalidRequest, TOO_MANY)];
    if (depth - Number(isBatch) > LIMITS.messageDepth)
      return [unread(TOO_DEEP, text.slice(0, 1024), text.slice(-1024))];
  }
  let value: unknown;
  try {
    value = JSON.parse(text.trimStart());
  } catch {
    return [new BadMessage(ErrorCode.parse, 'The message is not valid JSON.')];
  }
  if (Array.isArray(value) && value.length > LIMITS.messagesPerBatch)
    return [new BadMessage(ErrorCode.invalidRequest, TOO_MANY)];
  // Each level of nesting takes two characters, so a tiny text needs no walk.
  const mayBeDeep = text.length > 2 * LIMITS.messageDepth && text.length <= SHORT_TEXT;
  return (Array.isArray(value) && value.length > 0 ? value : [value]).map((item) => checked(item, mayBeDeep));
}

function checked(value: unknown, mayBeDeep: boolean): Message | BadMessage {
  const invalid = 'The message is not valid JSON-RPC 2.0.';
  if (!isObject(value)) return new BadMessage(ErrorCode.invalidRequest, invalid);
  const id = typeof value.id === 'string' || typeof value.id === 'number' ? value.id : null;
  const hasMethod = 'method' in value;
  const wellFormed = hasMethod
    ? typeof value.method === 'string' && (id !== null || !('id' in value)) && isObject(value.params ?? {})
    : 'result' in value || 'error' in value;
  // A JSON log line can have an id of its own, which must not fail somebody's call.
  if (value.jsonrpc !== '2.0') return new BadMessage(ErrorCode.invalidRequest, invalid, hasMethod ? id : null);
  if (!wellFormed) return new BadMessage(ErrorCode.invalidRequest, invalid, id, hasMethod);
  if (mayBeDeep && isDeeperThan(value, LIMITS.messageDepth))
    return new BadMessage(ErrorCode.invalidRequest, TOO_DEEP, id, hasMethod);
  // Some libraries write null for no parameters.
  if (value.params === null) delete value.params;
  return value as unknown as Message;
}

export function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((child) => isDeeperThan(child, levels - 1));
}

const ID = String.raw`"id"\s*:\s*(-?\d+|"[^"\\\x00-\x1f]*")`;
const PLAIN_FIELDS = String.raw`(?:\s*"(?:jsonrpc|method)"\s*:\s*"[^"]*"\s*,?)*`;
const LEADING_ID = new RegExp(String.raw`^\s*\{${PLAIN_FIELDS}\s*${ID}`);
const TRAILING_ID = new RegExp(String.raw`[^\\]${ID}\s*,?${PLAIN_FIELDS}\s*\}\s*$`);
const OPENS_REPLY = new RegExp(String.raw`^\s*\{${PLAIN_FIELDS}(?:\s*${ID}\s*,)?${PLAIN_FIELDS}\s*"(?:result|error)"`);

export function tooLarge(head = '', tail = ''): BadMessage {
  return unread(`The message is larger than the limit of ${LIMITS.messageBytes / 1024 / 1024} MiB.`, head, tail);
}

/** Describes a message that is not parsed from its two ends, where a top-level id stands. */
function unread(why: string, head: string, tail: string): BadMessage {
  const found = (LEADING_ID.exec(head) ?? TRAILING_ID.exec(tail))?.[1];
  const id = found === undefined ? null : found.startsWith('"') ? found.slice(1, -1) : Number(found);
  return new BadMessage(ErrorCode.invalidRequest, why, id, !OPENS_REPLY.test(head));
}
