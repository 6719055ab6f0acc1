import { Ajv2020 } from 'ajv/dist/2020.js';
import type { SavedRequest } from '../../activity/saved-requests.ts';
import { messageOf } from '../../errors.ts';
import type { Gateway } from '../../gateway/gateway.ts';
import { UnknownTool } from '../../gateway/tool-calls.ts';
import { type JsonObject, objectOf, type Result, RpcError } from '../../protocol/messages.ts';
import type { Mask } from '../../secrets/mask.ts';
import type { Caller } from '../../upstream/caller.ts';
import { unmet } from './expectations.ts';

export interface Outcome {
  name: string;
  tool: string;
  /** `error` means that the tool gave no answer to judge: it is missing or blocked, or its server is down. */
  status: 'passed' | 'failed' | 'error';
  problems: string[];
  /** What some clients would trip on. These fail nothing. */
  warnings: string[];
  durationMs: number;
}

/** Makes one call through the pipeline, and judges its result. */
export async function runRequest(
  { name, tool, arguments: given, expect = {} }: SavedRequest,
  caller: Caller,
  { gateway, mask }: { gateway: Gateway; mask: Mask },
): Promise<Outcome> {
  const start = performance.now();
  const outcome = (status: Outcome['status'], problems: string[], warnings: string[] = []): Outcome => ({
    name,
    tool,
    status,
    problems: problems.map((problem) => mask.text(problem)),
    warnings,
    durationMs: Math.round(performance.now() - start),
  });
  let result: Result;
  try {
    result = await gateway.callOrThrow({ name: tool, arguments: given }, caller);
  } catch (error) {
    if (!(error instanceof RpcError) || error instanceof UnknownTool) return outcome('error', [messageOf(error)]);
    // Many servers refuse bad arguments this way.
    result = { isError: true, content: [{ type: 'text', text: error.message }] };
  }
  const offered = gateway.offers.permitted(gateway.inventory.view(), caller.client).tools;
  const outputSchema = offered.find((each) => each.name === tool)?.outputSchema;
  // Masked before it is quoted, since a secret that a quotation cut in two could not be masked afterwards.
  const problems = [...unmet(expect, mask.value(result)), ...brokenPromise(outputSchema, result)];
  return outcome(problems.length > 0 ? 'failed' : 'passed', problems, warningsOf(result));
}

/** Clients fail such a call, whatever else it gives. */
function brokenPromise(outputSchema: JsonObject | undefined, { isError, structuredContent }: Result): string[] {
  if (!outputSchema || isError) return [];
  if (structuredContent === undefined) return ['It has an output schema, and gave no structuredContent.'];
  const ajv = new Ajv2020({ strict: false, logger: false, validateSchema: false, validateFormats: false });
  try {
    if (ajv.validate(outputSchema, structuredContent)) return [];
  } catch (error) {
    return [`Its output schema cannot be compiled: ${messageOf(error)}`];
  }
  return [`It breaks its output schema: ${ajv.errorsText(ajv.errors, { dataVar: 'structuredContent' })}.`];
}

function warningsOf({ content, structuredContent }: Result): string[] {
  const hasText = [content].flat().some((block) => objectOf(block).type === 'text');
  return structuredContent === undefined || hasText
    ? []
    : ['It gave only structuredContent, so Cursor may show its model nothing. Give the same data as text.'];
}
