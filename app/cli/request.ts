import { messageOf, UserError } from '../errors.ts';
import { type JsonObject, objectOf, type Params, type Result } from '../protocol/messages.ts';
import type { Question } from '../upstream/questions.ts';
import { api } from './hub-api.ts';
import { note } from './output.ts';

/** Makes an MCP request as the client `cli`. Ending the command cancels it, and on a terminal a server's questions are asked. */
export async function request(method: string, params: Params, server?: string): Promise<Result> {
  const canAnswer = Boolean(process.stdin.isTTY);
  let lastProgress = '';
  try {
    for await (const event of await api.inspector.request.mutate({
      client: 'cli',
      server,
      method,
      params,
      canAnswer,
    })) {
      if (event.type === 'result') return event.result;
      if (event.type === 'error') throw new Error(event.error.message);
      if (event.type === 'log') note(`[${event.entry.level}] ${asText(event.entry.data)}`);
      if (event.type === 'question') void answer(event.question);
      if (event.type === 'progress') {
        const { progress, total, message = '' } = event.progress;
        const line = `${total ? `[${progress}/${total}] ` : message ? '' : `[${progress}]`}${message}`;
        if (line !== lastProgress) note(line);
        lastProgress = line;
      }
    }
  } catch (error) {
    if (messageOf(error) !== 'aborted') throw error;
  }
  throw new UserError(
    'HUB_LOST',
    'Patchbay stopped before it answered.',
    'The call may have run, so check before you repeat it.',
  );
}

async function answer(question: Question): Promise<void> {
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
