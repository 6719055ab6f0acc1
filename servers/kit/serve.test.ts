import { spawnSync } from 'node:child_process';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, onTestFinished, test } from 'vitest';
import { parseConfig } from './config.ts';
import { CLIENT_META_KEY, CONFIG_VARIABLE } from './manifest.ts';

const GREETER = `
  import { z } from 'zod';
  import { serve } from './serve.ts';
  import { defineTool } from './tool.ts';
  const greet = defineTool({
    name: 'greet', title: 'Greet', description: 'Greet the caller.', annotations: {},
    input: {}, output: z.object({ text: z.string() }),
    run: (_args, { word, client }) => ({ text: word + ', ' + client }),
  });
  serve({ kind: 'greeter', title: 'Greeter' }, ({ settings }) => ({
    tools: [greet], dependencies: settings, stop: async () => console.error('stopped'),
  }));`;

const args = ['--input-type=module', '--eval', GREETER];
const options = (config) => ({ cwd: import.meta.dirname, env: { [CONFIG_VARIABLE]: config } });
const run = (config) => spawnSync(process.execPath, args, { ...options(config), input: '', encoding: 'utf8' });

test('a server without devices gets its settings and the name of the caller', async () => {
  const client = new Client({ name: 'test', version: '1' });
  onTestFinished(() => client.close());
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args,
      ...options('{"settings":{"word":"Hello"}}'),
      stderr: 'ignore',
    }),
  );
  expect(client.getServerCapabilities()).toEqual({ tools: {} });
  const result = await client.callTool({ name: 'greet', _meta: { [CLIENT_META_KEY]: 'cursor' } });
  expect(result.structuredContent).toEqual({ text: 'Hello, cursor' });
  await expect(client.callTool({ name: 'wave' })).rejects.toThrow('Unknown tool: wave');
});

test('it cleans up and exits when stdin closes', () => {
  expect(run('')).toMatchObject({ status: 0, stdout: '', stderr: 'stopped\n' });
});

test('a config that is not JSON ends the process, and is not quoted', () => {
  const { status, stderr } = run('{"settings":{"token":hunter2}}');
  expect(status).toBe(1);
  expect(stderr).toBe(`${CONFIG_VARIABLE} cannot be used: it is not JSON. Correct it and start the server again.\n`);
});

const device = { id: 'one', name: 'Hall', host: '127.0.0.1', port: 1 };

test('a config written by hand needs little, and may start with a BOM', () => {
  expect(parseConfig(`\uFEFF${JSON.stringify({ devices: [device] })}\r\n`, 'greeter')).toMatchObject({
    installationId: 'standalone',
    devices: [{ ...device, simulated: false, settings: {} }],
  });
});

test.for([
  [[{ ...device, port: '1883' }], 'devices.0.port: '],
  [[device, { ...device, name: 'Attic' }], 'Two devices have the same id'],
])('a bad config is explained: %j', ([devices, problem]) => {
  expect(() => parseConfig(JSON.stringify({ devices }), 'greeter')).toThrow(problem);
});
