import { z } from 'zod';
import type { CallContext } from '../../kit/results.ts';
import { defineTool, type Tool, type ToolDefinition } from '../../kit/tool.ts';
import type { Settings } from '../manifest.ts';
import { LOCAL, Machine } from '../shell/machine.ts';

export interface MachineContext {
  machine: Machine;
  settings: Settings;
  /** Says why a value is null, or what a list leaves out. */
  note(text: string): void;
}

/** A tool learns the listed hosts, so that its schema can name them. */
export type MachineTool = (settings: Settings) => Tool<object>;

/** Adds the `host` argument, and `host` and `notes` to the result. */
export function defineMachineTool<Input extends z.ZodRawShape, Output extends z.ZodObject>(
  definition: Omit<ToolDefinition<Input, Output, MachineContext>, 'annotations'>,
): MachineTool {
  return (settings) => {
    const { hosts } = settings;
    const choices = hosts.length > 0 ? `One of: ${hosts.join(', ')}.` : 'The user has listed none.';
    const host = z.string().optional().describe(`A host to ask over SSH. ${choices} Leave it out for this machine.`);
    return defineTool({
      ...definition,
      input: { ...definition.input, host } as z.ZodRawShape,
      output: z.object({
        host: z.string().describe(`"${LOCAL}" for this machine.`),
        ...definition.output.shape,
        notes: z.array(z.string()).optional().describe('Why a value is null, or what was left out.'),
      }) as z.ZodObject,
      annotations: { readOnlyHint: true, ...(hosts.length > 0 && { openWorldHint: true }) },
      async run({ host: asked, ...args }, { signal }: CallContext) {
        const machine = new Machine(asked as string | undefined, settings, signal);
        const notes: string[] = [];
        const context = { machine, settings, note: (text: string) => notes.push(text) };
        const data = await definition.run(args as z.output<z.ZodObject<Input>>, context);
        return { host: machine.host ?? LOCAL, ...data, ...(notes.length > 0 && { notes }) };
      },
    });
  };
}

export function lineCount(initial: number): z.ZodDefault<z.ZodInt> {
  return z.int().min(1).max(10_000).default(initial).describe('How many, from the end.');
}

export function topN(initial: number): z.ZodDefault<z.ZodInt> {
  return z.int().min(1).max(1000).default(initial).describe('How many to give. The result says how many there are.');
}
