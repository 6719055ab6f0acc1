import { expect, test } from 'vitest';
import { checkArguments } from './check-arguments.ts';

const schema = {
  type: 'object',
  properties: {
    speed: { type: 'integer', minimum: 1, maximum: 10 },
    mode: { enum: ['eco', 'boost'] },
    steps: { type: 'array', items: { type: 'object', properties: { x: { type: 'number', exclusiveMinimum: 0 } } } },
    note: { anyOf: [{ type: 'string', maxLength: 3 }, { type: 'null' }] },
  },
  required: ['speed'],
  additionalProperties: false,
};

test.each([
  [{ speed: 11 }, 'fan would refuse that speed. Give a whole number from 1 to 10.'],
  [{ speed: '5' }, 'fan would refuse that speed. Give a whole number from 1 to 10.'],
  [{}, 'fan needs the argument speed. Give a whole number from 1 to 10.'],
  [{ speed: 1, mode: 'turbo' }, 'fan would refuse that mode. Give one of: "eco", "boost".'],
  [{ speed: 1, steps: [{ x: 1 }, { x: 0 }] }, 'fan would refuse that steps.1.x. Give a number above 0.'],
  [{ speed: 1, note: 'hunter2' }, 'fan would refuse that note. Give text of at most 3 characters or null.'],
  [{ speed: 1, 'sp/ed %': 1 }, 'fan has no argument "sp/ed %". Its arguments are: speed, mode, steps, note.'],
])('%j is refused with what would fit', async (given, message) => {
  await expect(checkArguments('fan', schema, given)).rejects.toMatchObject({ code: 'INVALID_ARGUMENTS', message });
});

test('a schema that is broken, or never finishes, leaves the arguments to its server', async () => {
  for (const text of [{ $ref: '#/nowhere' }, { type: 'string', pattern: '^(a+)+$' }])
    await expect(
      checkArguments('fan', { properties: { text } }, { text: `${'a'.repeat(60)}!` }),
    ).resolves.toBeUndefined();
});
