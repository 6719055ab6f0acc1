import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ScriptedProvider } from '../assistant/scripted-provider.ts';
import { call, problemsOf } from '../faults/support.ts';
import { contentsOf } from './contents.ts';
import { filesIn, HOMES, openSavedHome } from './saved-homes.ts';

test.each(readdirSync(HOMES))('a home that was saved by %s opens whole, and works', async (release) => {
  using peer = await ScriptedProvider.start();
  const { hub: opened, expected } = await openSavedHome(release, peer.url);
  await using hub = opened;
  const { api } = hub;
  // Its server has changed a tool since, which only the saved pin can tell.
  const script = filesIn(hub.home.bundles).find((path) => path.endsWith('.cjs'));
  writeFileSync(script, readFileSync(script, 'utf8').replace('How it was started.', 'Something else.'));
  await hub.start();

  // A change writes the settings back, in today's format.
  await api.hub.set.mutate({ firstRunDismissed: true });
  await expect
    .poll(async () => (await api.hub.state.query()).devices.map(({ state }) => state.online))
    .toEqual([true, true]);
  expect(await contentsOf(hub, expected.extent)).toMatchObject(expected.contents);
  expect(await problemsOf(hub)).toEqual([]);

  expect(JSON.parse(await call(hub, 'notes_launch')).env).toMatchObject({ NOTES_KEY: 'invented-notes-key' });
  await expect.poll(() => api.tools.changes.query()).toMatchObject([{ tool: 'notes_launch', kind: 'changed' }]);
  expect(JSON.parse(await call(hub, 'workflow_bedtime')).steps).toMatchObject([{ status: 'done' }, { status: 'done' }]);
  expect(JSON.parse(await call(hub, 'dyson_increase_speed', { idempotency_key: 'new' })).speed).toBe(3);
  const listed = await fetch(`${hub.url}/tools`, { headers: { authorization: `Bearer ${expected.token}` } });
  expect(listed.status).toBe(200);

  peer.play({ text: 'Still one.' });
  const { stdout } = await hub.run(['chat', '--continue', 'And now?']);
  expect([stdout, peer.heard[0].key]).toEqual(['Still one.\n', 'invented-provider-key']);
  expect(peer.heard[0].body).toContain('You have one.');

  const { entries } = await api.catalogue.searchRegistry.mutate({ search: 'notes', refresh: true });
  expect(JSON.stringify(entries)).toContain('org.example/notes');
  await api.imports.leave.mutate({});
  expect(JSON.parse(readFileSync(join(hub.folder, '.cursor/mcp.json'), 'utf8')).mcpServers).toEqual({
    diary: { command: 'diary-server', env: { DIARY_TOKEN: 'invented-diary-token' } },
  });
});
