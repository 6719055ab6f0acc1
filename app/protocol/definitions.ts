import { type JsonObject, objectOf, type Result } from './messages.ts';

// Only the fields that the hub or the window reads are named. All others pass through.

export interface Tool extends JsonObject {
  name: string;
  title?: string;
  description?: string;
  inputSchema: JsonObject;
  outputSchema?: JsonObject;
  annotations?: {
    title?: string;
    readOnlyHint?: boolean;
    destructiveHint?: boolean;
    idempotentHint?: boolean;
    openWorldHint?: boolean;
  };
}

export interface Prompt extends JsonObject {
  name: string;
  title?: string;
  description?: string;
  arguments?: { name: string; description?: string; required?: boolean }[];
}

interface Described extends JsonObject {
  name: string;
  title?: string;
  description?: string;
  mimeType?: string;
}

export interface Resource extends Described {
  uri: string;
}

export interface ResourceTemplate extends Described {
  uriTemplate: string;
}

export interface Progress extends JsonObject {
  progress: number;
  total?: number;
  message?: string;
}

/** What a failed tool said. */
export function firstText({ content }: Result): string {
  const text = [content]
    .flat()
    .map((block) => objectOf(block).text)
    .find((value) => typeof value === 'string');
  return text ?? 'The tool reported an error.';
}
