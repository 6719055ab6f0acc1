import { fileURLToPath } from 'node:url';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../test/support/scratch.ts';
import { CONFIG_VARIABLE } from '../kit/manifest.ts';
import { startPurifier } from './testing/peers.ts';
import { configsOf, uriOf } from './testing/server.ts';

test('the process serves a 2026 client, tells it of changes to one device, and says DISCONNECT as it ends', async (context) => {
  const [watched, other] = [await startPurifier(context), await startPurifier(context, '475')];
  let saidGoodbye = false;
  watched.broker.on('clientReady', ({ conn }) =>
    conn.on('data', (bytes) => {
      saidGoodbye = bytes.subarray(-2).equals(Buffer.of(0xe0, 0));
    }),
  );
  const folder = scratchFolder();
  const config = { dataFolder: folder.path, devices: configsOf({ Watched: watched, Other: other }) };
  const client = new Client({ name: 'test', version: '1' }, { versionNegotiation: { mode: { pin: '2026-07-28' } } });
  context.onTestFinished(() => client.close().then(folder.remove));
  const updates = new Set();
  client.setNotificationHandler('notifications/resources/updated', ({ params }) => void updates.add(params.uri));
  const args = [fileURLToPath(new URL('main.ts', import.meta.url))];
  const env = { [CONFIG_VARIABLE]: JSON.stringify(config) };
  await client.connect(new StdioClientTransport({ command: process.execPath, args, env }));
  await client.listen({ resourceSubscriptions: [uriOf(watched)] });

  for (const device of ['Other', 'Watched']) {
    const result = await client.callTool({ name: 'set_speed', arguments: { speed: 9, device_name: device } });
    expect(result.structuredContent).toMatchObject({ device, summary: 'On, speed 9' });
  }
  await expect.poll(() => updates).toEqual(new Set([uriOf(watched)]));

  await client.close();
  await expect.poll(() => saidGoodbye).toBe(true);
});
