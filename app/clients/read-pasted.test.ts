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
    env: { MODE: 'fast' },
  });
  expect(server.secrets).toEqual({ API_TOKEN: 'a=b' });
});

test('a secret in an argument is kept out of the command that is shown', () => {
  const [{ source, secrets }] = readPasted('"/opt/My Tool/run" --token hunter2', []).servers;
  expect([source.command, source.args.join(' '), secrets]).toEqual([
    '/opt/My Tool/run',
    `--token \${secret:TOKEN}`,
    { TOKEN: 'hunter2' },
  ]);
});

test.each([`\${input:key}`, `\${PATH_KEY}`, '<your key>', 'YOUR_API_KEY'])('%s is left to be typed', (value) => {
  const { servers, problems } = readPasted(JSON.stringify({ command: 'a', env: { KEY: value } }), []);
  expect([servers[0].source.env, servers[0].secrets]).toEqual([{}, { KEY: '' }]);
  expect(problems).toEqual([expect.stringContaining('"a" needs a value for')]);
});

test('the environment is never read for a form', () => {
  expect(readPasted(`run \${env:PATH}`, []).servers[0].source.args).toEqual([`\${missing:PATH}`]);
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
