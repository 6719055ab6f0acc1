import { asText } from '../../servers/kit/as-text.ts';
import { CHARACTERS_PER_TOKEN } from '../gateway/inventory/estimate-tokens.ts';
import { isObject, type JsonObject, objectOf } from '../protocol/messages.ts';

const TOKENS_PER_IMAGE = 1500;
const IMAGE_TYPES = ['image/png', 'image/jpeg', 'image/gif', 'image/webp'];

/** What a model can be given of MCP content. */
export type Piece = { type: 'text'; text: string } | { type: 'image'; base64: string; mediaType: string };

export function tokensIn(text: string): number {
  return Math.ceil(text.length / CHARACTERS_PER_TOKEN);
}

export function tokensOf(pieces: Piece[]): number {
  return pieces.reduce((sum, piece) => sum + (piece.type === 'text' ? tokensIn(piece.text) : TOKENS_PER_IMAGE), 0);
}

export function textOf(pieces: Piece[]): string {
  return pieces.map((piece) => (piece.type === 'text' ? piece.text : '[An image, which is left out]')).join('\n');
}

export function piecesOfResult({ content, structuredContent }: JsonObject): Piece[] {
  const pieces = [content].flat().filter(isObject).map(pieceOf);
  const hasText = pieces.some((piece) => piece.type === 'text' && piece.text);
  if (!hasText && structuredContent !== undefined)
    pieces.unshift({ type: 'text', text: JSON.stringify(structuredContent) });
  const filled = pieces.filter((piece) => piece.type === 'image' || piece.text);
  return filled.length > 0 ? filled : [{ type: 'text', text: '[The result is empty]' }];
}

export function pieceOf(block: JsonObject): Piece {
  const { text, data, blob, mimeType, uri } = block.type === 'resource' ? objectOf(block.resource) : block;
  const base64 = data ?? blob;
  if (typeof text === 'string') return { type: 'text', text };
  if (typeof base64 === 'string' && IMAGE_TYPES.includes(asText(mimeType)))
    return { type: 'image', base64, mediaType: asText(mimeType) };
  const what = [block.type, uri, mimeType].filter((word) => typeof word === 'string').join(', ');
  return { type: 'text', text: base64 === undefined ? `[${what}]` : `[Left out: ${what}]` };
}

/** No more than about `tokens`, and saying so where that cuts something. */
export function cutTo(tokens: number, pieces: Piece[]): Piece[] {
  if (tokensOf(pieces) <= tokens) return pieces;
  const whole = textOf(pieces);
  const start = whole.slice(0, tokens * CHARACTERS_PER_TOKEN).toWellFormed();
  const note = start.length < whole.length ? `\n[Cut: ${whole.length - start.length} more characters]` : '';
  return [{ type: 'text', text: start + note }];
}
