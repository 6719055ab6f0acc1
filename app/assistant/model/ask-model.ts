// Built as dist/model.js, and loaded at the first message: the SDK is as large as the rest of the hub.
// It shares no classes with the hub, so all that it hands over is plain data.
import { APICallError, type FinishReason, jsonSchema, StreamProviderError, streamText, tool } from 'ai';
import type { CallPart, TextPart, Usage } from '../conversation.ts';
import { type Mishap, rootCause } from '../providers/failures.ts';
import type { Endpoint } from '../providers/kinds.ts';
import type { Setup } from '../setup.ts';
import type { Offer } from '../toolbox.ts';
import type { Sent } from '../trim.ts';
import { languageModel } from './language-model.ts';
import { toMessages } from './messages.ts';

export interface ModelRequest extends Pick<Setup, 'system' | 'temperature' | 'topP' | 'maxOutputTokens'> {
  endpoint: Endpoint;
  model: string;
  tools: Offer['tools'];
  sent: Sent[];
  signal: AbortSignal;
}

/** Text with the same `id` belongs to one part. Unless the request is aborted, `end` or `mishap` comes last. */
export type ModelEvent =
  | (TextPart & { id: string })
  | CallPart
  | { type: 'end'; reason: FinishReason; usage: Usage | undefined }
  | { type: 'mishap'; mishap: Mishap };

/** One step: a single request, whose calls are reported and not run. */
export async function* askModel(request: ModelRequest): AsyncGenerator<ModelEvent> {
  let hasBegun = false;
  try {
    for await (const event of startStream(request)) {
      const metadata = 'providerMetadata' in event ? event.providerMetadata : undefined;
      switch (event.type) {
        case 'text-start':
        case 'text-delta':
        case 'text-end':
        case 'reasoning-start':
        case 'reasoning-delta':
        case 'reasoning-end': {
          const type = event.type.startsWith('text') ? 'text' : 'reasoning';
          yield { type, id: `${type} ${event.id}`, text: 'text' in event ? event.text : '', metadata };
          break;
        }
        case 'tool-call':
          yield { type: 'call', id: event.toolCallId, tool: event.toolName, arguments: event.input, metadata };
          break;
        case 'error':
          throw event.error;
        case 'finish': {
          const { inputTokens = 0, outputTokens = 0 } = event.totalUsage;
          const usage = inputTokens + outputTokens > 0 ? { inputTokens, outputTokens } : undefined;
          if (event.finishReason !== 'interrupted') yield { type: 'end', reason: event.finishReason, usage };
          else yield { type: 'mishap', mishap: { kind: hasBegun ? 'cut' : 'unreadable' } };
        }
      }
      hasBegun ||= /^(text|reasoning|tool)-/.test(event.type);
    }
  } catch (error) {
    if (!request.signal.aborted) yield { type: 'mishap', mishap: mishapOf(error, hasBegun) };
  }
}

function startStream({
  endpoint,
  model,
  tools,
  sent,
  signal,
  ...setup
}: ModelRequest): ReturnType<typeof streamText>['stream'] {
  return streamText({
    model: languageModel(endpoint, model),
    instructions: setup.system || undefined,
    messages: toMessages(sent, endpoint, model),
    tools: Object.fromEntries(
      tools.map(({ name, description, inputSchema }) => [
        name,
        tool({ description, inputSchema: jsonSchema(inputSchema) }),
      ]),
    ),
    temperature: setup.temperature ?? undefined,
    topP: setup.topP ?? undefined,
    maxOutputTokens: setup.maxOutputTokens ?? undefined,
    // Otherwise OpenAI keeps each reply, and the next request only points to it.
    providerOptions: { openai: { store: false } },
    abortSignal: signal,
    // The person is told why a request failed, and decides whether to pay for another.
    maxRetries: 0,
    // By default these two print to the console, and an error holds the whole request.
    onError: () => {},
    onWarning: () => {},
  }).stream;
}

function mishapOf(error: unknown, hasBegun: boolean): Mishap {
  if (StreamProviderError.isInstance(error))
    return { kind: 'refused', status: error.statusCode, detail: error.message };
  if (APICallError.isInstance(error)) {
    const { statusCode: status, responseHeaders, message } = error;
    if (status === undefined) return { kind: 'unreachable', detail: rootCause(error) };
    if (status >= 300)
      return { kind: 'refused', status, retryAfter: responseHeaders?.['retry-after'], detail: message };
    return { kind: 'cut' };
  }
  return { kind: hasBegun ? 'cut' : 'unreadable' };
}
