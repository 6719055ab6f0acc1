import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TestHub } from '../support/hub.ts';
import { installOnce, withoutNetwork } from '../support/other-programs.ts';
import { connectRaw } from '../support/raw-client.ts';
import { QUERIES } from './queries.ts';

const PACKAGES = {
  '@modelcontextprotocol/server-filesystem': '2026.8.31',
  '@modelcontextprotocol/server-memory': '2026.8.31',
  '@playwright/mcp': '0.0.83',
  '@zereight/mcp-gitlab': '2.1.64',
  '@brave/brave-search-mcp-server': '2.1.4',
  '@piotr-agier/google-drive-mcp': '2.10.0',
};
const SERVERS = {
  files: ['mcp-server-filesystem', '.'],
  memory: ['mcp-server-memory'],
  browser: ['playwright-mcp', '--headless'],
  gitlab: ['mcp-gitlab'],
  brave: ['brave-search-mcp-server', '--transport', 'stdio'],
  drive: ['google-drive-mcp'],
};
/** The servers are only listed, so any key will do. */
const env = { GITLAB_PERSONAL_ACCESS_TOKEN: 'no-such-key', BRAVE_API_KEY: 'no-such-key' };
const OFFLINE = withoutNetwork();

test.skipIf(!OFFLINE)("search mode finds real servers' tools", { timeout: 900_000 }, async () => {
  const commands = installOnce('servers', PACKAGES);
  await using hub = await TestHub.start();
  await hub.api.devices.pairSimulated.mutate({ kind: 'dyson' });
  for (const [id, [program, ...rest]] of Object.entries(SERVERS)) {
    const [command, ...args] = [...OFFLINE, join(commands, program), ...rest];
    await hub.api.servers.add.mutate({ id, source: { type: 'command', command, args, env } });
    await expect
      .poll(async () => (await hub.api.servers.get.query({ id })).tools, { timeout: 120_000 })
      .toBeGreaterThan(0);
  }
  await using client = await connectRaw(hub, 'searcher');
  const list = async () => (await client.request('tools/list')).result.tools;
  const whole = await list();
  expect(whole.map(({ name }) => name)).toEqual(expect.arrayContaining(QUERIES.flatMap(([, ...tools]) => tools)));
  await hub.api.rules.setClient.mutate({ name: 'searcher', searchMode: true });

  const missed = [];
  for (const [query, ...wanted] of QUERIES) {
    const { tools } = await client.json('patchbay_search_tools', { query, limit: 5 });
    if (!tools.some(({ name }) => wanted.includes(name))) missed.push(query);
  }
  const [before, after] = [whole, await list()].map((tools) => Buffer.byteLength(JSON.stringify(tools)));
  console.log(`${whole.length} tools: ${before} bytes listed whole, ${after} in search mode.`);
  console.log(`In the top five: ${QUERIES.length - missed.length} of ${QUERIES.length}. Missed: ${missed.join('; ')}`);
  expect(missed.length / QUERIES.length).toBeLessThan(0.4);
});
