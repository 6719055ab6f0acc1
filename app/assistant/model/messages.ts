import type { AssistantContent, FilePart, ModelMessage, TextPart, ToolResultPart } from 'ai';
import { objectOf } from '../../protocol/messages.ts';
import { type Piece, textOf } from '../content.ts';
import { type Endpoint, PROVIDER_KINDS } from '../providers/kinds.ts';
import type { Sent, SentCall } from '../trim.ts';

type ProviderOptions = TextPart['providerOptions'];

/** The conversation in the SDK's form, fit for this model whichever models wrote it. */
export function toMessages(sent: Sent[], endpoint: Endpoint, model: string): ModelMessage[] {
  const ids = new Set<string>();
  const messages = sent.flatMap((entry): ModelMessage[] => {
    if (entry.type === 'message') return [{ role: 'user', content: entry.pieces.map(toContent) }];
    // Signatures, reasoning and ids mean something only to the model that made them.
    const isOwn = entry.provider === endpoint.name && entry.model === model;
    const content: Exclude<AssistantContent, string> = [];
    const results: ToolResultPart[] = [];
    for (const [index, part] of entry.parts.entries()) {
      const providerOptions = (isOwn ? part.metadata : undefined) as ProviderOptions;
      if (part.type !== 'call') {
        if (part.type === 'text' ? part.text.trim() : isOwn)
          content.push({ type: part.type, text: part.text, providerOptions });
        continue;
      }
      // Some servers number their calls afresh in each reply, and some take only ids of nine letters or digits.
      const toolCallId =
        isOwn && part.id && !ids.has(part.id) ? part.id : `c${String(entry.at * 1000 + index).padStart(8, '0')}`;
      ids.add(toolCallId);
      // A name or arguments that a model got wrong would have every later request refused.
      const call = { toolCallId, toolName: part.tool.replace(/[^\w-]/g, '_').slice(0, 64) || 'unnamed' };
      content.push({ type: 'tool-call', ...call, input: objectOf(part.arguments), providerOptions });
      results.push({ type: 'tool-result', ...call, output: toOutput(part, endpoint) });
    }
    if (content.every(({ type }) => type === 'reasoning')) return [];
    const said: ModelMessage = { role: 'assistant', content };
    return results.length > 0 ? [said, { role: 'tool', content: results }] : [said];
  });
  // Trying again after a reply that broke off: most providers refuse a request that ends with the model's own words.
  return messages.at(-1)?.role === 'assistant' ? [...messages, { role: 'user', content: 'Continue.' }] : messages;
}

function toOutput({ output, outcome }: SentCall, { kind }: Endpoint): ToolResultPart['output'] {
  if (outcome !== 'ok') return { type: 'error-text', value: textOf(output) };
  const images = output.filter(({ type }) => type === 'image');
  if (images.length === 0 || !PROVIDER_KINDS[kind].takesResultImages) return { type: 'text', value: textOf(output) };
  // Exactly one text: for an older Gemini the SDK answers the call once for each.
  const text = textOf(output.filter(({ type }) => type === 'text')) || 'See the image.';
  return { type: 'content', value: [{ type: 'text', text }, ...images.map(toContent)] };
}

/** An image goes as bytes, since the SDK would download a text that reads as a URL. */
function toContent(piece: Piece): TextPart | (Omit<FilePart, 'data'> & { data: { type: 'data'; data: Buffer } }) {
  if (piece.type === 'text') return piece;
  return {
    type: 'file',
    mediaType: piece.mediaType,
    data: { type: 'data', data: Buffer.from(piece.base64, 'base64') },
  };
}
