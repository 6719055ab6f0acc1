import { expect, test } from 'vitest';
import { templateVariables, textArguments } from './text-arguments.ts';

test('a template asks for each variable, and requires those that its address cannot do without', () => {
  expect(textArguments(templateVariables('repo://{owner}/{+path}{/parts*}{?ref:8,page}'))).toMatchObject({
    properties: { owner: {}, path: {}, parts: {}, ref: {}, page: {} },
    required: ['owner', 'path'],
  });
});

test('malformed arguments of a prompt are passed over', () => {
  expect(textArguments([null, 'topic', { name: 5 }])).toBeUndefined();
});
