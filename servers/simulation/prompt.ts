import { z } from 'zod';
import { definePrompt, type Prompt } from '../kit/prompt.ts';
import type { Description } from './model.ts';
import { type Dependencies, modelArgument } from './tools/experiment.ts';

const RULES = `Turn the request below into parameters for a simulation.

- Answer with one JSON object and nothing else.
- Use only names from the schema, and only for what the request changes. If it changes nothing, answer {}.
- Give numbers in the schema's units. An "int" is a whole number.
- Work out a relative change, such as "two more" or "10% fewer", from the default.
- A mean time between arrivals falls as demand rises: divide it by the growth, so double the demand halves it.
- Keep a value that is out of range as it was asked for, so that validation can tell the person.`;

export function parametersPrompt(models: Description[]): Prompt<Dependencies> {
  return definePrompt({
    name: 'parameter_jsonification_prompt',
    title: 'Turn a request into parameters',
    description: "Turns a request in plain words into a model's parameters, as JSON.",
    input: {
      user_input: z.string().describe('The request, such as "two more nurses and 5% more calls".'),
      model: modelArgument(models),
      schema: z.string().optional().describe("The parameters' schema. By default it is the model's."),
      validation_errors: z.string().optional().describe('What was wrong with the last attempt.'),
    },
    text: ({ user_input, model, schema = JSON.stringify(model.parameters, null, 2), validation_errors }) =>
      [
        RULES,
        `Schema:\n${schema}`,
        `Request:\n${user_input}`,
        validation_errors && `The last answer was refused. Correct these faults:\n${validation_errors}`,
      ]
        .filter(Boolean)
        .join('\n\n'),
  });
}
