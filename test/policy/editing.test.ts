import { expect, test } from 'vitest';
import { textOf } from '../support/clients.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addFan, hubWithRules } from './support.ts';

const hub = hubWithRules();
const waiting = async () => (await hub().api.hub.state.query()).approvals;
const permissionOf = async (tool, client = '') => (await hub().api.rules.explain.query({ tool, client })).action;

test('a permission follows a tool through renames, and its own one replaces those under either name', async () => {
  const { api } = hub();
  await addFan(hub());
  await api.tools.tune.mutate({ name: 'fan_set', tuning: { name: 'blow' } });
  await api.rules.save.mutate({ kind: 'permit', tools: 'blow', action: 'block' });
  await api.tools.tune.mutate({ name: 'blow', tuning: { name: 'whirl' } });
  expect(await permissionOf('whirl')).toBe('block');

  await api.rules.save.mutate({ kind: 'permit', tools: 'WHIRL', action: 'block' });
  await api.rules.permit.mutate({ names: ['whirl'], action: 'block', client: 'guest' });
  await api.rules.permit.mutate({ names: ['whirl'], action: 'ask' });
  expect([await permissionOf('whirl'), await permissionOf('whirl', 'guest')]).toEqual(['ask', 'block']);
  await api.rules.permit.mutate({ names: ['whirl'], action: null });
  expect((await api.rules.list.query()).rules).toMatchObject([{ tools: 'fan_set', client: 'guest' }]);
  await expect(api.rules.permit.mutate({ names: Array(501).fill('whirl'), action: 'ask' })).rejects.toThrow(
    'At most 500 tools',
  );
});

test('a call that was cancelled while it waited is no repeat, and the log says who approved for good', async () => {
  const { api } = hub();
  const fan = await addFan(hub());
  await api.rules.permit.mutate({ names: ['fan_set'], action: 'ask' });
  await api.rules.save.mutate({ kind: 'once', seconds: 60 });
  await using client = await connectRaw(hub());
  void client.call('fan_set', { speed: 1 }, 7);
  await expect.poll(waiting).toHaveLength(1);
  client.send({ method: 'notifications/cancelled', params: { requestId: 7 } });
  await expect.poll(waiting).toHaveLength(0);

  const second = client.call('fan_set', { speed: 1 });
  await expect.poll(waiting).toHaveLength(1);
  const [{ id, callId }] = await waiting();
  await api.approvals.approve.mutate({ id, lasting: 'always' });
  expect([textOf(await second), fan.runs()]).toEqual([expect.not.stringContaining('DUPLICATE'), 1]);
  expect((await api.calls.get.query({ id: callId })).decisions.at(-1)).toBe('Approved always in the CLI');
});
