import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly } from '../support/unruly.ts';

let hub: TestHub;
let lastId = 0;
beforeAll(async () => {
  hub = await TestHub.start();
});
afterAll(() => hub.dispose());

async function newChanges() {
  const changes = (await hub.api.monitoring.changes.query()).filter(({ id }) => id > lastId).reverse();
  lastId = changes.at(-1)?.id ?? lastId;
  return changes.map(({ by, text }) => `${by}: ${text}`);
}

function editByHand(change) {
  const settings = JSON.parse(readFileSync(hub.home.settings, 'utf8'));
  change(settings);
  writeFileSync(hub.home.settings, JSON.stringify(settings));
}

test('the hub’s own change and a person’s are told apart, and no value of a secret or a variable is kept', async () => {
  expect(await newChanges()).toEqual([`hub: Set the port to ${new URL(hub.url).port}`]);
  const tools = [{ name: 'order', description: 'Orders.', inputSchema: { type: 'object' } }];
  const { view } = await addUnruly(hub, 'shop', { tools }, { secrets: { KEY: 'first-value' } });
  const source = { ...view.source, env: { REGION: 'north' } };
  await hub.api.servers.change.mutate({
    id: 'shop',
    source,
    secrets: { KEY: 'second-value' },
    options: { timeoutSeconds: 60 },
  });
  await hub.api.tools.switch.mutate({ names: ['shop_big'], enabled: false });
  await hub.api.rules.save.mutate({ kind: 'permit', tools: 'shop_die', action: 'ask' });
  await hub.api.hub.set.mutate({ paused: false });
  await expect(hub.api.servers.remove.mutate({ id: 'nothing' })).rejects.toThrow();
  expect(await newChanges()).toEqual([
    'CLI: Saved the secret KEY of server "shop"',
    'CLI: Added server "shop"',
    'CLI: Replaced the secret KEY of server "shop"',
    'CLI: Set the variable REGION of server "shop"',
    'CLI: Changed the time-out in seconds of server "shop" from 300 to 60',
    'CLI: Switched off tool "big" of server "shop"',
    'CLI: Added the rule "ask before shop_die, for everyone"',
  ]);
});

test('accepting a tool and installing into a client are changes too, and a dry run is none', async () => {
  await using client = await connectRaw(hub);
  await client.call('shop_redefine', {
    tools: [{ name: 'order', description: 'Orders more.', inputSchema: { type: 'object' } }],
  });
  await expect.poll(() => hub.api.tools.changes.query()).toHaveLength(1);
  await hub.api.tools.accept.mutate(await hub.api.tools.changes.query());
  await hub.api.clients.install.mutate({ id: 'cursor', dryRun: true });
  await hub.api.clients.install.mutate({ id: 'cursor' });
  expect(await newChanges()).toEqual([
    'CLI: Accepted the definition of tool "shop_order"',
    'CLI: Installed Patchbay into Cursor',
  ]);
});

test('an edit by hand is logged as one, whether the hub was running or not', async () => {
  editByHand((settings) => Object.assign(settings, { theme: 'dark' }));
  await hub.api.hub.set.mutate({ paused: true });
  await hub.stop();
  editByHand(({ policy }) => policy.rules.pop());
  await hub.start();
  expect(await newChanges()).toEqual([
    'hand: Changed the theme from "system" to "dark"',
    'CLI: Paused Patchbay',
    'hand: Removed the rule "ask before shop_die, for everyone"',
  ]);
  expect(await hub.json(['audit', '--by', 'hand', '--search', 'THEME'])).toMatchObject([
    { by: 'hand', at: expect.any(String) },
  ]);
  expect((await hub.api.calls.list.query({ limit: 10 })).map(({ tool }) => tool)).toEqual(['shop_redefine']);
});
