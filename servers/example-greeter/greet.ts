import { z } from 'zod';
import { Failure } from '../kit/failure.ts';
import { defineTool } from '../kit/tool.ts';

export const greet = defineTool({
  name: 'greet',
  title: 'Greet',
  description: 'Word a greeting. Use it when someone arrives.',
  input: { name: z.string().min(1).describe('Who has arrived.') },
  output: z.object({ greeting: z.string() }),
  annotations: { readOnlyHint: true },
  run({ name }, { word, now }: { word: string; now(): Date }) {
    if (now().getHours() >= 6) return { greeting: `${word}, ${name}` };
    throw new Failure({ code: 'ASLEEP', reason: 'It is night.', nextStep: 'Try after six.', retrySafe: true });
  },
});
