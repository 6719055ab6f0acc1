// Takes the README's picture from a scratch hub. Test clients call a simulated purifier and the reference server.
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { CHROMIUM, closeBrowser, openWindow } from '../test/support/browser.ts';
import { handshakeClient } from '../test/support/clients.ts';
import { ROOT, TestHub } from '../test/support/hub.ts';

const PICTURE = join(ROOT, 'docs/images/window.png');
const REFERENCE_SERVER = join(ROOT, 'node_modules/@modelcontextprotocol/server-everything/dist/index.js');
const CALL_COUNT = 128;
const SPREAD_MS = 57 * 60_000;

type Call = [client: 'claude-desktop' | 'cursor', tool: string, args?: Record<string, unknown>];

const ROUND: Call[] = [
  ['claude-desktop', 'dyson_list_devices'],
  ['cursor', 'demo_get_sum', { a: 19, b: 23 }],
  ['cursor', 'demo_echo', { message: 'Hello' }],
  ['claude-desktop', 'dyson_get_status'],
  ['claude-desktop', 'dyson_get_air_quality'],
  ['cursor', 'demo_get_resource_links', { count: 2 }],
  ['cursor', 'demo_get_tiny_image'],
];
const MISTAKE: Call = ['claude-desktop', 'dyson_set_speed', { speed: 11 }];
const ENDING: Call[] = [
  ['claude-desktop', 'dyson_set_speed', { speed: 4 }],
  ['claude-desktop', 'dyson_get_air_quality'],
];

async function makeCalls(hub: TestHub): Promise<void> {
  await using claude = await handshakeClient(hub, 'claude-desktop');
  await using cursor = await handshakeClient(hub, 'cursor');
  const calls = Array.from({ length: CALL_COUNT - ENDING.length }, (_, index) =>
    index === CALL_COUNT - 6 ? MISTAKE : (ROUND[index % ROUND.length] as Call),
  );
  for (const [client, name, args = {}] of [...calls, ...ENDING]) {
    await (client === 'cursor' ? cursor : claude).callTool({ name, arguments: args });
  }
}

/** The calls took seconds. Their times are spread in waves over the last hour, so that the charts have a shape. */
function spreadOverAnHour(hub: TestHub): void {
  using log = new DatabaseSync(hub.home.callLog);
  const move = log.prepare('UPDATE calls SET at = ? WHERE id = ?');
  for (let id = 1; id <= CALL_COUNT; id++) {
    const age = 1 - id / CALL_COUNT;
    move.run(Math.round(Date.now() - SPREAD_MS * (age + Math.sin(age * 5 * Math.PI) / 28)), id);
  }
}

async function takePicture(): Promise<void> {
  await using hub = await TestHub.start();
  await hub.api.devices.pairSimulated.mutate({ kind: 'dyson', name: 'Simulated purifier' });
  await hub.json(['add', 'demo', '--', process.execPath, REFERENCE_SERVER]);
  await makeCalls(hub);
  await hub.stop();
  spreadOverAnHour(hub);
  await hub.start();

  const page = await openWindow(hub, `/activity/${CALL_COUNT}`, {
    viewport: { width: 1360, height: 800 },
    deviceScaleFactor: 2,
  });
  await page.getByRole('figure', { name: 'Latency' }).locator('path').first().waitFor();
  await page.getByRole('complementary').getByText('pm25').first().waitFor();
  const shown = await page.locator('body').innerText();
  if (shown.includes(hub.folder) || shown.includes(ROOT)) throw new Error('The picture would show a local path.');
  await page.screenshot({ path: PICTURE });
}

if (!CHROMIUM) process.exit(1);
await takePicture().finally(closeBrowser);
console.log(`Wrote ${PICTURE}`);
