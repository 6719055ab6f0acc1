import type { CallToolResult, Tool as ToolListing } from '@modelcontextprotocol/server';
import { z } from 'zod';
import { UserError } from './errors.ts';
import { describeIssues, Failure } from './failure.ts';
import type { Verdict } from './manifest.ts';
import { type CallContext, type Caller, resultOf } from './results.ts';

export interface Tool<Dependencies> {
  listing: ToolListing;
  /** It takes an `idempotency_key`. */
  onlyOnce?: boolean;
  /** Absent for a tool that is always listed. */
  isOffered?(dependencies: Dependencies): boolean;
  /** Never rejects: whatever goes wrong becomes an `isError` result. */
  call(args: unknown, context: Dependencies & Caller): Promise<CallToolResult>;
  /** A dry run, whose result is a `Verdict`. */
  check?(args: unknown, context: Dependencies & Caller): Promise<CallToolResult>;
}

export interface ToolDefinition<Input extends z.ZodRawShape, Output extends z.ZodObject, Context> {
  name: string;
  title: string;
  description: string;
  input: Input;
  output: Output;
  /** A hint that is left out is false. */
  annotations: { readOnlyHint?: true; destructiveHint?: true; idempotentHint?: true; openWorldHint?: true };
  /** For a physical action that must not happen twice. The tool gains an `idempotency_key`. */
  onlyOnce?: true;
  /** Throws what `run` would refuse these arguments with on any day, and changes nothing. Asked when a call is scheduled. */
  check?(args: z.output<z.ZodObject<Input>>, context: Context): unknown;
  run(args: z.output<z.ZodObject<Input>>, context: Context): z.input<Output> | Promise<z.input<Output>>;
}

const idempotencyKey = z
  .string()
  .max(200)
  .optional()
  .describe(
    'Any text that is new for this action. A repeat with the same key gives the first result, and does nothing.',
  );

export function defineTool<Input extends z.ZodRawShape, Output extends z.ZodObject, Dependencies>(
  definition: ToolDefinition<Input, Output, Dependencies & CallContext>,
): Tool<Dependencies> {
  const { name, title, description, output, annotations, onlyOnce } = definition;
  const shape = { ...definition.input, ...(onlyOnce && { idempotency_key: idempotencyKey }) };
  // Strict, because a misspelt `device_name` that was ignored would send the command to another device.
  const input = z.strictObject(shape as z.ZodRawShape);
  const readOnlyHint = annotations.readOnlyHint ?? false;
  const idempotentHint = annotations.idempotentHint ?? readOnlyHint;
  const manner = { name, isIdempotent: idempotentHint };
  const parse = (args: unknown): z.output<z.ZodObject<Input>> => {
    const parsed = input.safeParse(args ?? {});
    if (!parsed.success) throw invalidArguments(describeIssues(parsed.error), Object.keys(shape));
    const { idempotency_key: _key, ...own } = parsed.data;
    return own as z.output<z.ZodObject<Input>>;
  };
  return {
    listing: {
      name,
      title,
      description,
      inputSchema: jsonSchema(input),
      outputSchema: jsonSchema(output),
      // MCP reads a missing hint as destructive and open-world, so all four are spelt out.
      annotations: { destructiveHint: false, openWorldHint: false, ...annotations, readOnlyHint, idempotentHint },
    },
    onlyOnce,
    call: (args, context) =>
      resultOf(manner, context, async (call) =>
        output.parse(await definition.run(parse(args), { ...context, ...call })),
      ),
    check: (args, context) =>
      resultOf(manner, context, async (call): Promise<Verdict> => {
        try {
          const own = parse(args);
          const { deviceId }: Verdict = Object(await definition.check?.(own, { ...context, ...call }));
          return { deviceId };
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
          return { refusal: { code: error.code, reason: error.reason, nextStep: error.nextStep } };
        }
      }),
  };
}

/**
 * 2020-12 is MCP's default dialect, and naming it in `$schema` trips the draft-07 validators of older clients.
 * The input view leaves a result open to new fields, so a client that saved the schema accepts a later release.
 */
export function jsonSchema(schema: z.ZodObject): ToolListing['inputSchema'] {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, { target: 'draft-2020-12', io: 'input' });
  return rest as ToolListing['inputSchema'];
}

export function invalidArguments(problems: string, names: string[]): Failure {
  const accepted = names.length ? `This tool takes ${names.join(', ')}.` : 'This tool takes none.';
  return new Failure({
    code: 'INVALID_ARGUMENTS',
    reason: `${problems}. Nothing was done.`,
    nextStep: `Correct the arguments and call again. ${accepted}`,
    retrySafe: true,
  });
}
