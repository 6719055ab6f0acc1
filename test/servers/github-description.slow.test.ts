import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connect } from '../../servers/kit/testing/connect.ts';
import { manifest } from '../../servers/openapi/manifest.ts';
import { start } from '../../servers/openapi/start.ts';
import { TestHub } from '../support/hub.ts';
import { installOnce } from '../support/other-programs.ts';
import { freePort } from '../support/scratch.ts';

const INSTALL_MS = 600_000;

test("every operation of GitHub's description becomes a valid tool", { timeout: INSTALL_MS }, async () => {
  const commands = installOnce('openapi', { '@octokit/openapi': '24.0.0', ajv: '8.20.0' });
  const document = join(commands, '../@octokit/openapi/generated/api.github.com.json');
  const operations = Object.values(JSON.parse(readFileSync(document, 'utf8')).paths)
    .flatMap(Object.values)
    .filter(({ operationId }) => operationId);
  // No operation is called, and nothing listens there.
  const base_url = `http://127.0.0.1:${await freePort()}`;

  await using server = await connect(manifest, start, { settings: { document, base_url } });
  const { tools } = await server.client.listTools();
  expect(operations.length).toBeGreaterThan(1000);
  expect(new Set(tools.map(({ name }) => name)).size).toBe(operations.length);
  const Ajv2020 = createRequire(commands)('ajv/dist/2020.js');
  const ajv = new Ajv2020({ strict: false, strictSchema: true, validateFormats: false, logger: false });
  for (const { name, inputSchema } of tools) expect(() => ajv.compile(inputSchema), name).not.toThrow();
  expect(tools.find(({ name }) => name === 'issues_create').inputSchema).toMatchObject({
    required: ['owner', 'repo', 'body'],
    properties: { body: { required: ['title'] } },
  });

  await using hub = await TestHub.start();
  await hub.json([
    'add',
    'github',
    '--bundled',
    'openapi',
    '--set',
    `document=${document}`,
    '--set',
    `base_url=${base_url}`,
  ]);
  const offered = { tools: operations.length, withheldTools: 0 };
  await expect.poll(() => hub.api.servers.get.query({ id: 'github' }), { timeout: 60_000 }).toMatchObject(offered);
  console.log(`${operations.length} operations, in ${(JSON.stringify(tools).length / 1e6).toFixed(1)} MB of tools.`);
});
