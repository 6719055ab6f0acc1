import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readBlocks, readResult } from './blocks.ts';

test('media carries its size and a clean type', () => {
  expect(readBlocks({ type: 'image', data: 'aGVs\r\nbG8=', mimeType: 'Image/PNG; q=1' })).toEqual([
    { kind: 'image', base64: 'aGVsbG8=', bytes: 5, mimeType: 'image/png' },
  ]);
  expect(readBlocks({ type: 'audio', data: 'aA==', mimeType: 'audio/wav' })).toMatchObject([
    { kind: 'audio', bytes: 1 },
  ]);
});

test.each(['text/html', 'image/png,<svg>', undefined])('data of type %s is only a file', (mimeType) => {
  expect(readBlocks({ type: 'image', data: 'aA==', mimeType })).toMatchObject([{ kind: 'binary' }]);
});

test.each([
  { type: 'image', data: 'https://example.com/a.png', mimeType: 'image/png' },
  { type: 'text', text: 5 },
  { type: 'hologram' },
  { type: 'resource_link' },
  null,
  'words',
])('%j is kept as it came', (raw) => {
  expect(readBlocks(raw)).toMatchObject([{ kind: 'unknown', raw }]);
});

test('a resource reads the same embedded or alone', () => {
  const resource = { uri: 'notes://1', mimeType: 'text/plain', text: 'Hi' };
  expect(readBlocks(resource)).toEqual([{ kind: 'text', ...resource }]);
  expect(readBlocks({ type: 'resource', resource })).toEqual(readBlocks(resource));
  expect(readBlocks({ uri: 'a://b', mimeType: 'image/gif', blob: 'aA==' })).toMatchObject([
    { kind: 'image', uri: 'a://b' },
  ]);
  expect(readBlocks({ type: 'resource_link', uri: 'a://b', name: 'b', title: 'B' })).toMatchObject([
    { kind: 'link', name: 'B' },
  ]);
});

test('a message names its role once', () => {
  const part = { type: 'text', text: 'Hi' };
  expect(readBlocks({ role: 'user', content: part })).toEqual([{ kind: 'text', text: 'Hi', role: 'user' }]);
  expect(readBlocks({ role: 'user', content: [part, part] }).map((block) => block.role)).toEqual(['user', undefined]);
});

test('a result keeps its other fields, and notices when text repeats the structured content', () => {
  const content = [{ type: 'text', text: '{"b":2,"a":1}' }];
  expect(readResult({ content, structuredContent: { a: 1, b: 2 }, _meta: { x: 1 } })).toMatchObject({
    repeated: true,
    rest: { _meta: { x: 1 } },
  });
  expect(readResult({ content, structuredContent: { a: 2 }, isError: true })).toMatchObject({
    repeated: false,
    structured: { a: 2 },
    rest: undefined,
  });
});

test('whatever a block holds, it becomes exactly one thing to show', () => {
  const field = fc.oneof(fc.string(), fc.jsonValue({ maxDepth: 2 }));
  const type = fc.constantFrom('text', 'image', 'audio', 'resource', 'resource_link', 'other');
  const block = fc.record(
    { type, text: field, data: field, blob: field, uri: field, mimeType: field, resource: field },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(block, (raw) => readResult({ content: [raw] }).content.flatMap(readBlocks).length === 1),
    { seed: 1, numRuns: 500 },
  );
});
