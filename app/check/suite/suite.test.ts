import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectations, unmet } from './expectations.ts';
import { readSuite, writeSuite } from './suite-file.ts';

const DATA = { room: 'Hall', speed: 4, filters: [{ left: 80 }] };
const RESULT = { content: [{ type: 'text', text: JSON.stringify(DATA) }] };
const YAML =
  '# Fan\nrequests:\n  - name: Café\n    tool: fan_get\n    arguments:\n    expect:\n      that: speed < 5\n';
const read = (text, name = 'tests.yaml') => readSuite(Buffer.from(text), name);

test.each([
  [{ contains: 'Hall', that: 'speed <= 4 and filters.length == 1', data: { filters: [{}] } }, []],
  [{ error: true }, ['It should fail']],
  [{ contains: ['hall'] }, ['should contain "hall"']],
  [{ that: 'filters.0.left > 90' }, ['but filters.0.left is 80.']],
  [{ that: ['sped != 3', 'not sped == 3'] }, ['sped is missing', 'sped is missing']],
  [{ data: { speed: '4', filters: [] } }, ['speed should be "4", but is 4.', 'filters should be []']],
])('%j', (given, problems) => {
  expect(unmet(expectations.parse(given), RESULT)).toEqual(problems.map((words) => expect.stringContaining(words)));
});

test.each([
  ['UTF-16 and CRLF', Buffer.from(`\uFEFF${YAML.replaceAll('\n', '\r\n')}`, 'utf16le'), 'tests.yml'],
  [
    'JSON with comments',
    '\uFEFF// Fan\n{"requests":[{"name":"Café","tool":"fan_get","expect":{"that":"speed < 5"},}]}',
    'tests',
  ],
])('a suite in %s reads like a clean one', (_name, text, file) => {
  expect(read(text, file)).toEqual([{ name: 'Café', tool: 'fan_get', arguments: {}, expect: { that: ['speed < 5'] } }]);
});

test.each([
  [YAML.replace('that', 'thta'), 'requests.0.expect: Unrecognized key: "thta"'],
  [YAML.replace('expect', 'expects'), 'Unrecognized key: "expects"'],
  [YAML.replace('< 5', 'is low'), 'is not a comparison'],
  [`${YAML}  - { name: Café, tool: b }`, 'two are named "Café"'],
  [`${YAML}      that: speed > 1`, 'line 8, is not valid YAML'],
  [`version: 2\n${YAML}`, 'Update Patchbay'],
  ['requests: []', 'there is none to run'],
  ['', 'requests: missing'],
])('a bad suite is refused: %#', (text, words) => {
  expect(() => read(text)).toThrow(words);
});

test('an accent matches however it is spelled', () => {
  const result = { content: [{ type: 'text', text: '{"room": "Caf\u00E9"}' }] };
  expect(unmet({ contains: ['Cafe\u0301'], data: { room: 'Cafe\u0301' } }, result)).toEqual([]);
});

test('a suite that is written reads back the same', async () => {
  const given = fc.dictionary(
    fc.stringMatching(/^[a-z]+$/),
    fc.oneof(fc.string(), fc.integer(), fc.constantFrom('no', '1.0', null)),
  );
  await fc.assert(
    fc.property(given, fc.constantFrom('a.json', 'a.yaml'), (values, file) => {
      const requests = [{ name: 'one', tool: 't', arguments: values, expect: { data: values } }];
      expect(read(writeSuite(requests, file), file)).toEqual(requests);
    }),
    { seed: 10, numRuns: 100 },
  );
});
