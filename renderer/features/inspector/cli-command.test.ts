import { execFileSync } from 'node:child_process';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { cliCommand } from './cli-command.ts';

const awkward = fc.constantFrom(...'\'"\\`$!\n\t\0 u‘’\u007f\u202e\u2028\ud800😀é');
const values = fc.dictionary(fc.string({ unit: awkward }), fc.oneof(fc.string({ unit: awkward }), fc.integer()));
const call = (given) => ({ method: 'tools/call', params: { name: 'a_b', arguments: given } }) as const;

test.skipIf(process.platform === 'win32')('a shell hands the command exactly the arguments, however long', async () => {
  const samples = [...(await fc.sample(values, { seed: 4, numRuns: 100 })), { text: "'".repeat(200_000) }];
  const script = [
    'patchbay() { if [ "$4" = - ]; then cat; echo; elif [ -z "$4" ]; then echo "{}"; else printf "%s\\n" "$4"; fi; }',
    ...samples.map((given) => cliCommand(call(given), 'linux')),
  ].join('\n');
  const lines = execFileSync('/bin/sh', { input: script, encoding: 'utf8', maxBuffer: 1e7 }).trimEnd().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toEqual(samples);
});

test('for PowerShell, the JSON is piped as plain ASCII with nothing that ends its quotes', async () => {
  await fc.assert(
    fc.property(values, (given) => {
      const command = cliCommand(call({ given }), 'win32');
      const [, json] = /^'([ -&(-~]*)' \| patchbay call a_b --arguments -$/.exec(command);
      expect(JSON.parse(json)).toEqual({ given });
    }),
    { seed: 4 },
  );
});

test('an ordinary command reads as a person would type it', () => {
  expect(cliCommand(call({ city: 'Tromsø' }), 'darwin')).toBe(`patchbay call a_b --arguments '{"city":"Tromsø"}'`);
  expect(cliCommand(call({}), 'darwin')).toBe('patchbay call a_b');
});
