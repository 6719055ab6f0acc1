import { expect, test } from 'vitest';
import { webUrl } from './web-url.ts';

test('http and https addresses open', () => {
  expect(webUrl(' HTTPS://Example.com/a b')).toBe('https://example.com/a%20b');
  expect(webUrl('http://localhost:8080')).toBe('http://localhost:8080/');
});

test.each([
  'javascript:alert(1)',
  'java\nscript:alert(1)',
  'data:text/html,x',
  'file:///notes.txt',
  'blob:https://example.com/1',
  'mailto:a@example.com',
  '//example.com',
  '/app/',
  '',
  undefined,
])('%j does not open', (address) => {
  expect(webUrl(address)).toBeUndefined();
});
