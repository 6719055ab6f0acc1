// biome-ignore-all lint/suspicious/noTemplateCurlyInString: references are written that way.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDefinition, writeDefinition } from './definition-file.ts';

const DEFINITION = {
  name: 'tidy',
  description: 'Größe',
  inputs: { room: { type: 'string' } },
  steps: [{ tool: 'fan_set', arguments: { room: '${inputs.room}', speed: 3 } }],
};
const YAML = `# Mine
name: tidy
description: Größe
inputs:
  room:
steps:
  - tool: fan_set # The fan
    arguments:
      room: \${inputs.room}
      speed: 3
`;
const JSONC = `// Mine\n${JSON.stringify(DEFINITION, null, '\t').replace(/\n\}$/, ',\n}')}`;
const read = (text, encoding?) => readDefinition(Buffer.from(text, encoding), 'tidy.yml');

test.each([YAML, JSONC])('a file reads the same however it was saved', (text) => {
  const saved = [read(text), read(`\ufeff${text}`), read(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')];
  expect(saved).toEqual([DEFINITION, DEFINITION, DEFINITION]);
});

test.each([
  ['', 'tidy.yml holds no workflow.'],
  [YAML.replace('    arguments', '\targuments'), 'tidy.yml, line 8: a tab is used to indent'],
  [YAML.replace('arguments', 'args'), 'steps.0: Unrecognized key: "args"'],
  [YAML.replace('name: tidy', 'name: my tidy'), 'name: it must start with a letter'],
  [`version: 2\n${YAML}`, 'is not of version 1. Update Patchbay'],
  [YAML.replace('arguments:', 'arguments: &a').replace('3', '*a'), 'nested deeper than 40 levels'],
  [JSONC.replace('"tidy",', '"tidy"'), 'line 4: a comma is missing'],
])('a faulty file is refused, with the place', (text, message) => expect(() => read(text)).toThrow(message));

test('what is written is read back', async () => {
  await fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), fc.jsonValue({ maxDepth: 2 }), (text, value) => {
      const given = JSON.parse(JSON.stringify({ text, value }));
      const definition = { ...DEFINITION, steps: [{ id: 'no', tool: 'fan_set', arguments: given }] };
      expect(read(writeDefinition(definition))).toEqual(definition);
    }),
    { seed: 10, numRuns: 30 },
  );
});
