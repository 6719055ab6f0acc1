import { z } from 'zod';
import { storedSetup } from './setup.ts';

export const CONVERSATION_VERSION = 1;

const jsonObject = z.record(z.string(), z.unknown());
/** What a provider wants back with a part, such as a signature. It is sent to that model only. */
const metadata = z.record(z.string(), jsonObject).optional();

const textPart = z.object({ type: z.enum(['text', 'reasoning']), text: z.string(), metadata });

/** A call holds its own result, so that nothing can come between the two. */
const callPart = z.object({
  type: z.literal('call'),
  /** The provider's id for it. */
  id: z.string(),
  tool: z.string(),
  /** As the model wrote them, which may not be an object. */
  arguments: z.unknown(),
  metadata,
  /** Its id in the call log, once it has entered the pipeline. */
  callId: z.number().optional(),
  /** Absent until the call has ended. */
  result: jsonObject.optional(),
  outcome: z.enum(['ok', 'error', 'refused', 'cancelled']).optional(),
});

/** A prompt's messages or a resource's contents, as MCP content blocks. */
const attachment = z.object({ kind: z.enum(['prompt', 'resource']), name: z.string(), content: z.array(jsonObject) });

const usage = z.object({ inputTokens: z.number(), outputTokens: z.number() });

const message = z.object({ type: z.literal('message'), text: z.string(), attachments: z.array(attachment) });

/** One answer of the model: one step of the loop. */
const reply = z.object({
  type: z.literal('reply'),
  provider: z.string(),
  model: z.string(),
  parts: z.array(z.union([textPart, callPart])),
  /** Absent if the provider did not say. */
  usage: usage.optional(),
  /** How many earlier entries were trimmed from its request. */
  leftOut: z.number(),
});

/** Why the loop ended early. It is for the person, and never sent to a model. */
const notice = z.object({ type: z.literal('notice'), code: z.string(), reason: z.string(), nextStep: z.string() });

export const conversationSchema = z.object({
  version: z.literal(CONVERSATION_VERSION),
  id: z.string(),
  title: z.string(),
  updatedAt: z.string(),
  setup: storedSetup,
  entries: z.array(z.discriminatedUnion('type', [message, reply, notice])),
});

export type TextPart = z.output<typeof textPart>;
export type CallPart = z.output<typeof callPart>;
export type Attachment = z.output<typeof attachment>;
export type Usage = z.output<typeof usage>;
export type Message = z.output<typeof message>;
export type Reply = z.output<typeof reply>;
export type Notice = z.output<typeof notice>;
export type Entry = Message | Reply | Notice;
export type Conversation = z.output<typeof conversationSchema>;

export function callsOf({ parts }: Reply): CallPart[] {
  return parts.filter((part) => part.type === 'call');
}

export function usageOf(entries: Entry[]): Usage {
  const all = entries.flatMap((entry) => (entry.type === 'reply' && entry.usage) || []);
  return {
    inputTokens: all.reduce((sum, each) => sum + each.inputTokens, 0),
    outputTokens: all.reduce((sum, each) => sum + each.outputTokens, 0),
  };
}

/** The end of a call that gave no result of its own, in words that a model can act on. */
export function failedCall(text: string, outcome: CallPart['outcome'] = 'error'): Pick<CallPart, 'result' | 'outcome'> {
  return { outcome, result: { content: [{ type: 'text', text }], isError: true } };
}

export function stoppedCall(mayHaveRun: boolean): Pick<CallPart, 'result' | 'outcome'> {
  const effect = mayHaveRun ? '. Part of it may have run.' : ' before it began, so it did not run.';
  return failedCall(`CANCELLED: This call was stopped${effect}`, 'cancelled');
}
