import { Validator } from '@cfworker/json-schema';
import * as fc from 'fast-check';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, test } from 'vitest';
import { renameKey, withKey } from './edit-object.ts';
import { blankValue, initialValue } from './initial-value.ts';
import { SchemaForm } from './schema-form.tsx';
import { shapeOf } from './shape.ts';
import { validate } from './validate.ts';
import { fits } from './variants.ts';

const key = fc.constantFrom('a', 'b', '', 'a/b', '~', '%', '__proto__', 'constructor');
const type = fc.constantFrom('string', 'number', 'integer', 'boolean', 'null', 'array', 'object');
const value = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, 0, 2.5, '', 'a'),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(key, tie('value'), { maxKeys: 3 }),
  ),
})).value;

function schemas(...oddities) {
  return fc.letrec((tie) => {
    const schema = tie('schema');
    const list = fc.array(schema, { minLength: 1, maxLength: 3 });
    return {
      schema: fc.oneof(
        { maxDepth: 4 },
        fc.record(
          { type: fc.oneof(type, fc.uniqueArray(type, { minLength: 1 })), minimum: fc.nat(3) },
          { requiredKeys: ['type'] },
        ),
        fc.record({ enum: fc.array(value, { minLength: 1, maxLength: 3 }) }),
        fc.record({ const: value }),
        fc.record({
          properties: fc.dictionary(key, schema, { maxKeys: 3 }),
          required: fc.uniqueArray(key, { maxLength: 2 }),
          additionalProperties: fc.oneof(fc.boolean(), schema),
        }),
        fc.record({ items: schema, prefixItems: list, minItems: fc.nat(2) }, { requiredKeys: ['items'] }),
        fc.dictionary(fc.constantFrom('anyOf', 'oneOf', 'allOf'), list, { maxKeys: 2 }),
        ...oddities,
      ),
    };
  }).schema;
}

const keyword = fc.constantFrom(
  ...'type enum const default title description properties required items prefixItems anyOf allOf $ref pattern format minItems minimum'.split(
    ' ',
  ),
);
const sound = schemas();
const wild = schemas(
  fc.record({ $ref: fc.constantFrom('#', '#/properties/a', '#/anyOf/0', '#/%') }),
  fc.dictionary(keyword, value),
  value,
);

test('validation finds fault exactly when the library does', () => {
  const agrees = fc.property(sound, value, (schema, instance) => {
    const { valid } = new Validator(structuredClone(schema), '2020-12', false).validate(structuredClone(instance));
    expect(Object.keys(validate(schema, instance)).length === 0).toBe(valid);
  });
  fc.assert(agrees, { seed: 1, numRuns: 1000 });
});

test('what a person adds is plain JSON that its own control can show', () => {
  const showable = fc.property(sound, (schema) => {
    const shape = shapeOf(schema, schema);
    const added = blankValue(shape, schema);
    expect(JSON.parse(JSON.stringify(added))).toEqual(added);
    expect(fits(shape, added)).toBe(true);
  });
  fc.assert(showable, { seed: 2, numRuns: 500 });
});

test('any schema, however broken, gives a form and is left unchanged', () => {
  const renders = fc.property(wild, value, (schema, instance) => {
    const before = JSON.stringify(schema);
    for (const shown of [initialValue(schema), instance]) {
      const html = renderToStaticMarkup(
        <SchemaForm schema={schema} value={shown} errors={validate(schema, shown)} onChange={() => {}} />,
      );
      expect(html).toMatch(/^<(div|fieldset)/);
    }
    expect(JSON.stringify(schema)).toBe(before);
  });
  fc.assert(renders, { seed: 3, numRuns: 300 });
});

test.each([
  [{}, false, true],
  [{ format: 'uri' }, false, false],
  [{}, true, false],
])('a text of %j, in settings %s, offers several lines: %s', (keywords, isSettings, isOffered) => {
  const schema = { type: 'object', properties: { a: { type: 'string', ...keywords } } };
  const html = renderToStaticMarkup(
    <SchemaForm schema={schema} value={{}} isSettings={isSettings} onChange={() => {}} />,
  );
  expect(html.includes('Several lines')).toBe(isOffered);
});

test('a setting that is yes or no shows its default when it is left out', () => {
  const schema = { type: 'object', properties: { a: { type: 'boolean', default: true } } };
  const html = renderToStaticMarkup(<SchemaForm isSettings schema={schema} value={{}} onChange={() => {}} />);
  expect(html).toMatch(/aria-checked="true"[^>]*>Yes/);
  expect(html).not.toContain('Not set');
});

test('any name works as a key', () => {
  const edits = fc.property(key, (name) => {
    const object = renameKey({ old: 1 }, 'old', name);
    expect(Object.entries(withKey(object, name, 2))).toEqual([[name, 2]]);
    expect(withKey(object, name, undefined)).toEqual({});
  });
  fc.assert(edits, { seed: 4 });
});
