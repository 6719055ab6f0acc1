import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { afterAll, expect, test } from 'vitest';
import { checkDefinitions } from '../../app/check/check-definitions.ts';
import { everythingOf, KINDS_WITH_TOOLS } from '../support/bundled-services.ts';
import { ROOT } from '../support/hub.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
afterAll(scratch.remove);

const KINDS = [...KINDS_WITH_TOOLS, 'example-lamp'];

test.each(KINDS)('check finds no fault in %s, also in tools that it offers only for some devices', async (kind) => {
  const { tools, instructions } = await everythingOf(kind, scratch.path);
  const { findings } = checkDefinitions({ server: kind, instructions, tools });
  expect(tools.length).toBeGreaterThan(0);
  expect(findings.map(({ problem, places }) => ({ problem, places }))).toEqual([]);
});

test("the guide's server runs as a program of its own", async () => {
  const env = { PATCHBAY_SERVER_CONFIG: JSON.stringify({ dataFolder: scratch.path }) };
  const args = [join(ROOT, 'servers/example-greeter/main.ts')];
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(new StdioClientTransport({ command: process.execPath, args, env }));
  const { tools } = await client.listTools().finally(() => client.close());
  const report = checkDefinitions({ server: 'example-greeter', instructions: undefined, tools });
  expect(report).toMatchObject({ tools: [{ name: 'greet' }], findings: [] });
});

test("the guide's listings are the files that they name", () => {
  const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
  const guide = read('docs/bundled-servers.md');
  const listings = [...guide.matchAll(/^```ts\n\/\/ (\S+)\n(.*?)^```$/gms)];
  expect(listings).toHaveLength(guide.split('```ts').length - 1);
  for (const [, path, code] of listings) expect(code).toBe(read(path));
});
