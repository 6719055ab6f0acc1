import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { Failure } from './failure.ts';
import { defineTool } from './tool.ts';

const pour = defineTool({
  name: 'pour',
  title: 'Pour',
  description: 'Pour water.',
  input: { litres: z.number().positive().default(1) },
  output: z.object({ pouredLitres: z.number() }),
  annotations: {},
  run: ({ litres }, { tap }) => tap(litres),
});

const call = (args, tap, signal = new AbortController().signal) => pour.call(args, { tap, client: undefined, signal });
const refusal = (text) => ({ isError: true, content: [{ type: 'text', text: expect.stringMatching(text) }] });

test('the listing spells out every hint, and refuses unknown arguments but not new result fields', () => {
  const { annotations, inputSchema, outputSchema } = pour.listing;
  expect(annotations).toEqual({
    readOnlyHint: false,
    destructiveHint: false,
    idempotentHint: false,
    openWorldHint: false,
  });
  expect(inputSchema.additionalProperties).toBe(false);
  expect(outputSchema).toEqual({
    type: 'object',
    properties: { pouredLitres: { type: 'number' } },
    required: ['pouredLitres'],
  });
});

test('a result carries the declared fields as text and as structured content', async () => {
  expect(await call(undefined, (litres) => ({ pouredLitres: litres, undeclared: true }))).toEqual({
    content: [{ type: 'text', text: '{"pouredLitres":1}' }],
    structuredContent: { pouredLitres: 1 },
  });
});

test.for([{ litres: -1 }, { liters: 2 }, []])('arguments %j never reach the handler', async (args) => {
  const tap = vi.fn();
  expect(await call(args, tap)).toEqual(refusal(/^INVALID_ARGUMENTS: .*This tool takes litres/s));
  expect(tap).not.toHaveBeenCalled();
});

test('a failure gives its code, cause, next step and whether to retry', async () => {
  const dry = new Failure({ code: 'DRY', reason: 'The tank is empty.', nextStep: 'Fill it.', retrySafe: true });
  expect(await call({}, () => Promise.reject(dry))).toEqual(
    refusal(/^DRY: The tank is empty\.\nNext step: Fill it\.\nSafe to retry: yes$/),
  );
});

test.for([
  ['throws', () => Promise.reject(new Error('private detail'))],
  ['breaks its output schema', () => ({ pouredLitres: 'private detail' })],
])('a handler that %s is logged, and the caller gets no details', async ([, tap]) => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const result = await call({}, tap);
  expect(result).toEqual(refusal(/^INTERNAL_ERROR: .*Safe to retry: no$/s));
  expect(JSON.stringify(result)).not.toContain('private detail');
  expect(log).toHaveBeenCalledOnce();
});

test('a cancelled call is not reported as a fault', async () => {
  const signal = AbortSignal.abort();
  expect(await call({}, () => signal.throwIfAborted(), signal)).toEqual(refusal(/^CANCELLED/));
});
