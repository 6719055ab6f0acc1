import { expect, test } from 'vitest';
import { baseUrl, disclosure } from './address.ts';

test.each([
  ['ollama', ' http://localhost:11434/ ', 'http://localhost:11434/v1'],
  ['groq', 'https://proxy.example', 'https://proxy.example/openai/v1'],
  ['compatible', 'https://models.example/api/v2/chat/completions', 'https://models.example/api/v2'],
])('the base URL of %s is read from %j', (kind, given, url) => {
  expect(baseUrl(kind, given)).toBe(url);
});

test.each(['', 'localhost:1234', 'file:///models', 'https://me:pw@models.example', 'https://models.example/?key=1'])(
  '%j is no base URL',
  (given) => {
    expect(() => baseUrl('compatible', given)).toThrow(expect.objectContaining({ code: 'BAD_URL' }));
  },
);

test('only loopback counts as this computer', () => {
  for (const host of ['localhost', '127.0.0.1:8080', '[::1]'])
    expect(disclosure(`http://${host}/v1`)).toContain('on this computer');
  expect(disclosure('https://localhost.example/v1')).toMatch(/^Sent to localhost\.example: your messages.* results\.$/);
  expect(disclosure('http://127.0.0.1.example/v1')).toContain('127.0.0.1.example, unencrypted');
});
