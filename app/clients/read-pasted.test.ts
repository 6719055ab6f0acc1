import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { serverId } from '../settings/schema.ts';
import { readPasted } from './read-pasted.ts';

test('a command line from a README keeps its variables, quotes and continued lines', () => {
  const [server] = readPasted('$ API_TOKEN=a=b MODE=fast npx -y notes-mcp \\\n  "My Notes"', []).servers;
  expect(server.source).toEqual({
    type: 'command',
    command: 'npx',
    args: ['-y', 'notes-mcp', 'My Notes'],
    env: { API_TOKEN: 'a=b', MODE: 'fast' },
  });
  expect(server.secretKeys).toEqual(['API_TOKEN']);
});

test('a URL alone is a remote server', () => {
  expect(readPasted(' https://mcp.example.com/mcp\n', []).servers).toMatchObject([
    { source: { type: 'url', url: 'https://mcp.example.com/mcp' } },
  ]);
});

test('any names become ids that are valid, distinct and free', async () => {
  const name = fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom('Notes', 'notes', 'patchbay', 'x'.repeat(60)));
  await fc.assert(
    fc.property(fc.array(name, { minLength: 1 }), (names) => {
      const text = JSON.stringify({ mcpServers: Object.fromEntries(names.map((each) => [each, { command: 'run' }])) });
      const ids = [
        'notes',
        'patchbay',
        ...readPasted(text, ['NOTES']).servers.map(({ id }) => serverId.parse(id).toLowerCase()),
      ];
      expect(new Set(ids).size).toBe(ids.length);
    }),
    { seed: 3, numRuns: 200 },
  );
});
