import type { TrafficEntry } from '../../../../app/activity/traffic.ts';
import { shorten } from '../../../ui/format.ts';
import { asObject, isObject, type JsonObject, own, parseJson } from '../../../ui/json.ts';

const MOST_KEPT = 2000;

export interface Message extends TrafficEntry {
  kind: 'request' | 'notification' | 'result' | 'error' | 'unreadable';
  /** For an answer, that of its request. */
  method?: string;
  /** The tool, prompt or resource that it is about, or an error's message. */
  subject?: string;
  /** Its JSON-RPC id, as JSON. */
  id?: string;
  /** The sequence of the request that it answers. */
  answers?: number;
  durationMs?: number;
}

/** Adds entries, oldest first, to messages, newest first, and pairs each answer with its request. */
export function withEntries(messages: readonly Message[], entries: readonly TrafficEntry[]): Message[] {
  const all = [...messages];
  for (const entry of entries) all.unshift(paired(read(entry), all));
  return all.slice(0, MOST_KEPT);
}

function read(entry: TrafficEntry): Message {
  const fields = entry.cut ? salvage(entry.text) : asObject(parseJson(entry.text).value);
  const id = fields.id === undefined ? undefined : shorten(JSON.stringify(fields.id), 100);
  const short = (text: unknown): string | undefined => (typeof text === 'string' ? shorten(text, 200) : undefined);
  const method = short(fields.method);
  if (method !== undefined) {
    const subject = short(own(fields.params, 'name') ?? own(fields.params, 'uri'));
    const isRequest = entry.cut ? !method.startsWith('notifications/') : id !== undefined;
    return { ...entry, id, method, subject, kind: isRequest ? 'request' : 'notification' };
  }
  if (isObject(fields.error)) return { ...entry, id, kind: 'error', subject: short(fields.error.message) };
  return 'result' in fields
    ? { ...entry, id, kind: 'result' }
    : { ...entry, kind: 'unreadable', subject: short(entry.text) };
}

/** The members that stand before the payload in a message that was cut. */
function salvage(text: string): JsonObject {
  const payload = /"(params|result|error)"\s*:/.exec(text.slice(0, 1000));
  return payload ? asObject(parseJson(`${text.slice(0, payload.index)}"${payload[1]}":{}}`).value) : {};
}

function paired(message: Message, earlier: readonly Message[]): Message {
  if (message.method !== undefined || message.id === undefined) return message;
  const request = earlier.find(
    ({ kind, id, side, peer, direction }) =>
      id === message.id &&
      kind === 'request' &&
      side === message.side &&
      peer === message.peer &&
      direction !== message.direction,
  );
  if (!request) return message;
  return {
    ...message,
    method: request.method,
    subject: message.subject ?? request.subject,
    answers: request.sequence,
    durationMs: Date.parse(message.at) - Date.parse(request.at),
  };
}
