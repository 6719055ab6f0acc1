import { messageOf, UserError } from '../errors.ts';
import { type JsonObject, objectOf, type Params, type Result } from '../protocol/messages.ts';
import type { Question } from '../upstream/questions.ts';
import { api } from './hub-api.ts';
import { note } from './output.ts';
import { ProgressLine } from './show/progress-line.ts';

/**
 * Makes an MCP request as the client `cli`. On a terminal a server's questions are asked.
 * The signal cancels it, and so does ending the command.
 */
export async function request(method: string, params: Params, server?: string, signal?: AbortSignal): Promise<Result> {
  const canAnswer = Boolean(process.stdin.isTTY);
  const progress = new ProgressLine();
  try {
    const events = await api.inspector.request.mutate({ client: 'cli', server, method, params, canAnswer }, { signal });
    for await (const event of events) {
      if (event.type === 'progress') progress.show(event.progress);
      else progress.clear();
      if (event.type === 'result') return event.result;
      if (event.type === 'error') throw new Error(event.error.message);
      if (event.type === 'log') note(`[${event.entry.level}] ${asText(event.entry.data)}`);
      if (event.type === 'question') void progress.holdDuring(answer(event.question));
    }
  } catch (error) {
    if (!signal?.aborted && messageOf(error) !== 'aborted') throw error;
  } finally {
    progress.clear();
  }
  if (signal?.aborted) throw new UserError('CANCELLED', 'Cancelled.', 'What had begun may have finished.');
  throw hubLost();
}

export function hubLost(): UserError {
  return new UserError(
    'HUB_LOST',
    'Patchbay stopped before it answered.',
    'The call may have run, so check before you repeat it.',
  );
}

export async function answer(question: Question): Promise<void> {
  const { ask } = await import('./ask.ts');
  await api.inspector.answer
    .mutate({ id: question.id, result: await ask(question) })
    .catch((error) => note(messageOf(error)));
}

/** Text as it is, and anything else by what it is. */
export function describeContent(blocks: unknown): string {
  return [blocks ?? []]
    .flat()
    .map((block) => describeBlock(objectOf(block)))
    .join('\n');
}

function describeBlock({ type = 'resource', text, resource, uri, mimeType, data, blob }: JsonObject): string {
  if (typeof text === 'string') return text;
  if (resource) return describeBlock(objectOf(resource));
  const bytes =
    typeof (data ?? blob) === 'string' &&
    `${Buffer.byteLength(String(data ?? blob), 'base64')} bytes, shown with --json`;
  return `[${[type, uri, mimeType, bytes].filter(Boolean).join(', ')}]`;
}

function asText(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}
