import type { JsonObject } from '../../protocol/messages.ts';

/** The usual rule of thumb for JSON and English. */
export const CHARACTERS_PER_TOKEN = 4;

/** Of the parts of a tool that a model is sent. */
export function estimateTokens({ name, description, inputSchema }: JsonObject): number {
  return Math.ceil(JSON.stringify({ name, description, inputSchema }).length / CHARACTERS_PER_TOKEN);
}
