import {
  type GetPromptResult,
  type Prompt as PromptListing,
  ProtocolError,
  ProtocolErrorCode,
} from '@modelcontextprotocol/server';
import { z } from 'zod';
import { describeIssues } from './failure.ts';
import type { Caller } from './results.ts';

export interface Prompt<Dependencies> {
  listing: PromptListing;
  get(args: unknown, context: Dependencies & Caller): Promise<GetPromptResult>;
}

/** A prompt's arguments always arrive as text. */
export function definePrompt<Input extends z.ZodRawShape, Dependencies>(definition: {
  name: string;
  title: string;
  description: string;
  input: Input;
  text(args: z.output<z.ZodObject<Input>>, context: Dependencies & Caller): string | Promise<string>;
}): Prompt<Dependencies> {
  const { name, title, description } = definition;
  const input = z.object(definition.input);
  const { properties = {}, required = [] } = z.toJSONSchema(input, { io: 'input' });
  return {
    listing: {
      name,
      title,
      description,
      arguments: Object.entries(properties).map(([key, field]) => ({
        name: key,
        description: typeof field === 'object' ? field.description : undefined,
        required: required.includes(key),
      })),
    },
    async get(args, context) {
      // Clients send a blank for a field that the person left empty.
      const parsed = input.safeParse(Object.fromEntries(Object.entries(args ?? {}).filter(([, text]) => text !== '')));
      if (!parsed.success)
        throw new ProtocolError(
          ProtocolErrorCode.InvalidParams,
          `Check the arguments: ${describeIssues(parsed.error)}.`,
        );
      const text = await definition.text(parsed.data, context);
      return { description, messages: [{ role: 'user', content: { type: 'text', text } }] };
    },
  };
}
