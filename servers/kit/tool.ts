import type { CallToolResult, Tool as ToolListing } from '@modelcontextprotocol/server';
import { z } from 'zod';
import { describeIssues, Failure } from './failure.ts';

/** Who is calling, and whether they still want the answer. */
export interface Caller {
  /** The name that the hub gave. Undefined without a hub, where the process has one client. */
  client: string | undefined;
  signal: AbortSignal;
}

export interface Tool<Dependencies> {
  listing: ToolListing;
  /** Never rejects: whatever goes wrong becomes an `isError` result. */
  call(args: unknown, context: Dependencies & Caller): Promise<CallToolResult>;
}

export interface ToolDefinition<Input extends z.ZodRawShape, Output extends z.ZodObject, Context> {
  name: string;
  title: string;
  description: string;
  input: Input;
  output: Output;
  /** A hint that is left out is false. */
  annotations: { readOnlyHint?: true; destructiveHint?: true; idempotentHint?: true; openWorldHint?: true };
  run(args: z.output<z.ZodObject<Input>>, context: Context): z.input<Output> | Promise<z.input<Output>>;
}

export function defineTool<Input extends z.ZodRawShape, Output extends z.ZodObject, Dependencies>(
  definition: ToolDefinition<Input, Output, Dependencies & Caller>,
): Tool<Dependencies> {
  const { name, title, description, output, annotations } = definition;
  // Strict, because a misspelt `device_name` that was ignored would send the command to another device.
  const input = z.strictObject(definition.input);
  const readOnlyHint = annotations.readOnlyHint ?? false;
  const idempotentHint = annotations.idempotentHint ?? readOnlyHint;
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
    async call(args, context) {
      try {
        const parsed = input.safeParse(args ?? {});
        if (!parsed.success) throw invalidArguments(parsed.error, Object.keys(definition.input));
        const data = output.parse(await definition.run(parsed.data, context));
        return { content: [{ type: 'text', text: JSON.stringify(data) }], structuredContent: data };
      } catch (error) {
        if (error instanceof Failure) return failed(error);
        if (context.signal.aborted) return failed(cancelled(idempotentHint));
        console.error(`${name} failed:`, error);
        return failed(unexpected(name, idempotentHint));
      }
    },
  };
}

/**
 * 2020-12 is MCP's default dialect, and naming it in `$schema` trips the draft-07 validators of older clients.
 * The input view leaves a result open to new fields, so a client that saved the schema accepts a later release.
 */
function jsonSchema(schema: z.ZodObject): ToolListing['inputSchema'] {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, { target: 'draft-2020-12', io: 'input' });
  return rest as ToolListing['inputSchema'];
}

function failed({ code, reason, nextStep, retrySafe }: Failure): CallToolResult {
  const text = `${code}: ${reason}\nNext step: ${nextStep}\nSafe to retry: ${retrySafe ? 'yes' : 'no'}`;
  return { isError: true, content: [{ type: 'text', text }] };
}

function invalidArguments(error: z.ZodError, names: string[]): Failure {
  const accepted = names.length ? `This tool takes ${names.join(', ')}.` : 'This tool takes none.';
  return new Failure({
    code: 'INVALID_ARGUMENTS',
    reason: `${describeIssues(error)}. Nothing was done.`,
    nextStep: `Correct the arguments and call again. ${accepted}`,
    retrySafe: true,
  });
}

function cancelled(retrySafe: boolean): Failure {
  return new Failure({
    code: 'CANCELLED',
    reason: 'The call was cancelled.',
    nextStep: 'Check the current state, since a step that had begun may have finished.',
    retrySafe,
  });
}

function unexpected(name: string, retrySafe: boolean): Failure {
  return new Failure({
    code: 'INTERNAL_ERROR',
    reason: `${name} hit a fault in the server.`,
    nextStep: "Report it with the details from the server's log.",
    retrySafe,
  });
}
