import { asNumber, asObject, asString, isObject, type JsonObject, own, parseJson, sameJson } from '../json.ts';

/** A piece of content, checked and ready to show. Whatever is malformed or new becomes `unknown`. */
export type Block = { role?: string; uri?: string; mimeType?: string } & (
  | { kind: 'text'; text: string }
  | { kind: 'image' | 'audio' | 'binary'; base64: string; bytes: number }
  | { kind: 'link'; uri: string; name: string; description?: string; bytes?: number }
  | { kind: 'unknown'; type?: string; raw: unknown }
);

/** Reads a content block, the contents of a resource, or a message of a prompt. */
export function readBlocks(item: unknown): Block[] {
  const role = asString(own(item, 'role'));
  const content = own(item, 'content');
  if (role === undefined || content === undefined) return [readBlock(item)];
  return [content].flat().map((part, index) => ({ ...readBlock(part), role: index === 0 ? role : undefined }));
}

function readBlock(raw: unknown): Block {
  const fields = asObject(raw);
  return readKnown(fields) ?? { kind: 'unknown', type: asString(fields.type), raw };
}

function readKnown(fields: JsonObject): Block | undefined {
  switch (fields.type) {
    case 'text':
      return typeof fields.text === 'string' ? { kind: 'text', text: fields.text } : undefined;
    case 'image':
    case 'audio':
      return readBinary(fields.data, asString(fields.mimeType));
    case 'resource':
      return readResource(asObject(fields.resource));
    case 'resource_link':
      return readLink(fields);
    case undefined:
      return readResource(fields);
    default:
      return undefined;
  }
}

function readResource(fields: JsonObject): Block | undefined {
  const uri = asString(fields.uri);
  const mimeType = asString(fields.mimeType);
  if (uri === undefined) return undefined;
  if (typeof fields.text === 'string') return { kind: 'text', text: fields.text, uri, mimeType };
  const binary = readBinary(fields.blob, mimeType);
  return binary && { ...binary, uri };
}

function readLink({ uri, title, name, description, mimeType, size }: JsonObject): Block | undefined {
  if (typeof uri !== 'string') return undefined;
  return {
    kind: 'link',
    uri,
    name: asString(title) || asString(name) || uri,
    description: asString(description),
    mimeType: asString(mimeType),
    bytes: asNumber(size),
  };
}

function readBinary(data: unknown, declaredType: string | undefined): Block | undefined {
  if (typeof data !== 'string' || /[^A-Za-z0-9+/=\r\n]/.test(data)) return undefined;
  const base64 = data.includes('\n') ? data.replace(/[\r\n]/g, '') : data;
  const mimeType = declaredType?.split(';')[0]?.trim().toLowerCase();
  // The type goes into a data: URL, so it may hold nothing but a type.
  const media = /^(image|audio)\/[\w.+-]+$/.exec(mimeType ?? '')?.[1];
  const padding = base64.slice(-2).split('=').length - 1;
  const bytes = Math.floor(((base64.length - padding) * 3) / 4);
  return { kind: media === 'image' || media === 'audio' ? media : 'binary', base64, bytes, mimeType };
}

export interface Result {
  content: unknown[];
  structured: unknown;
  /** A text block already says the same as `structured`. */
  repeated?: boolean;
  /** Every other field, such as `_meta`. */
  rest?: JsonObject;
}

export function readResult(result: unknown): Result {
  if (!isObject(result)) return { content: result === undefined ? [] : [result], structured: undefined };
  const { isError: _isError, content, structuredContent, resultType, ...others } = result;
  const blocks = [content ?? []].flat();
  const repeated =
    structuredContent !== undefined && blocks.slice(0, 10).some((block) => saysTheSame(block, structuredContent));
  const rest = resultType === undefined || resultType === 'complete' ? others : { resultType, ...others };
  return {
    content: blocks,
    structured: structuredContent,
    repeated,
    rest: Object.keys(rest).length > 0 ? rest : undefined,
  };
}

function saysTheSame(block: unknown, structured: unknown): boolean {
  const text = asString(own(block, 'text')) ?? '';
  // Comparing more would cost more time than showing both.
  return text.length < 5000 && sameJson(parseJson(text).value, structured);
}
