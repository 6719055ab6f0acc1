import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { TOOLS } from '../policy/support.ts';
import { textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly } from '../support/unruly.ts';
import { cancelAll, lastRunOf } from './support.ts';

const SCHEDULE = 'automation_schedule_command';
const SET = { tool: 'fan_set', arguments: { speed: 3, room: 'hall' } };
const YEARLY = '0 0 29 2 *';
const STORED_SECRET = 'stored-secret-value';
let hub: TestHub;
let fan: Awaited<ReturnType<typeof addUnruly>>;
let owner: Awaited<ReturnType<typeof connectRaw>>;
let guest: typeof owner;
let earlierCalls = 0;

const calls = () => fan.events('tools/call').slice(earlierCalls);
const schedule = (rest = {}) => owner.json(SCHEDULE, { ...SET, cron: YEARLY, ...rest });
const refusal = async (rest, client = owner) => textOf(await client.call(SCHEDULE, { ...SET, ...rest }));
const permit = (tools, action, rest = {}) => hub.api.rules.save.mutate({ kind: 'permit', tools, action, ...rest });
const run = (id) => hub.api.automation.run.mutate({ id });
const waiting = async () => (await hub.api.hub.state.query()).approvals;
const logged = async (id) => hub.api.calls.get.query({ id: (await lastRunOf(hub, id)).callId });

beforeAll(async () => {
  hub = await TestHub.start({ env: { TZ: 'Asia/Kolkata' } });
  fan = await addUnruly(hub, 'fan', { tools: TOOLS }, { secrets: { KEY: STORED_SECRET } });
  [owner, guest] = await Promise.all([connectRaw(hub, 'owner'), connectRaw(hub, 'guest')]);
});
afterEach(async () => {
  await cancelAll(hub);
  for (const { id } of (await hub.api.rules.list.query()).rules) await hub.api.rules.remove.mutate({ id });
  earlierCalls = fan.events('tools/call').length;
});
afterAll(async () => {
  await Promise.all([owner, guest].map((client) => client[Symbol.asyncDispose]()));
  await hub.dispose();
});

test('a scheduled call runs once as its client, shows in the log, and is then listed as finished', async () => {
  const { id } = await schedule({ tool: 'mcp__patchbay__fan_set', cron: '', at: null, in_minutes: 0.002 });
  await expect.poll(() => lastRunOf(hub, id)).toMatchObject({ outcome: 'ok' });
  expect(await logged(id)).toMatchObject({
    ...SET,
    client: 'owner',
    decisions: [`Run by schedule ${id}`, 'Allowed by the default'],
  });
  expect(await owner.json('automation_list_schedules')).toMatchObject({ schedules: [], finished: [{ id }] });
  expect(calls()).toHaveLength(1);
  expect(await schedule({ cron: undefined, at: '2999-01-01T07:30' })).toMatchObject({
    nextRunAt: '2999-01-01T07:30:00+05:30',
  });
});

test.each([
  [{ at: '2020-01-01T00:00:00Z' }, /^TIME_IN_PAST.*\nNext step: Give one after 2\d{3}-.*\+05:30/],
  [{ in_minutes: -1 }, /^TIME_IN_PAST/],
  [{ at: 'noon' }, /^BAD_TIME: "noon"/],
  [{}, /exactly one of at, in_minutes and cron/],
  [{ in_minutes: 1, cron: YEARLY }, /exactly one of/],
  [{ cron: '0 25 * * *' }, /^BAD_CRON.*hour.*\n.*MON-FRI/],
  [{ cron: YEARLY, tool: 'fan_sett' }, /^UNKNOWN_TOOL.*\nNext step: Choose from: fan_set, /],
  [{ cron: YEARLY, arguments: { speed: 1 } }, /^INVALID_ARGUMENTS: fan_set needs the argument room/],
  [{ cron: YEARLY, arguments: { speed: 1, room: STORED_SECRET } }, /^HOLDS_SECRET/],
  [{ cron: YEARLY, arguments: { speed: 1, room: 'x'.repeat(64_000) } }, /limited to 64 KB/],
  [{ cron: YEARLY, tool: SCHEDULE, arguments: { ...SET, in_minutes: 1 } }, /cannot create another/],
  [{ cron: YEARLY, tool: 'patchbay_call_tool', arguments: { name: SCHEDULE } }, /^UNKNOWN_TOOL/],
])('bad input %# is refused, and nothing is saved or sent', async (given, message) => {
  expect(await refusal(given)).toMatch(message);
  expect([await hub.api.automation.list.query(), calls()]).toEqual([[], []]);
});

test('each run is under the permissions in force then, and a cancel ends its wait for approval', async () => {
  const { id } = await schedule();
  await permit('fan_set', 'ask', { client: 'owner' });
  const approved = run(id);
  await expect.poll(waiting).toMatchObject([{ client: 'owner', ...SET }]);
  expect(await run(id)).toMatchObject({ outcome: 'skipped', reason: 'Its last run has not ended.' });
  expect(calls()).toEqual([]);
  await hub.api.approvals.approve.mutate({ id: (await waiting())[0].id });
  expect(await approved).toMatchObject({ outcome: 'ok' });

  const abandoned = run(id);
  await expect.poll(waiting).toHaveLength(1);
  await owner.json('automation_cancel_schedule', { id });
  expect([(await abandoned).outcome, await waiting()]).toEqual(['cancelled', []]);

  const second = await schedule();
  expect(second.note).toContain('Each run waits for approval');
  await permit('fan_set', 'block', { client: 'owner', when: 'NOT (speed < 2)' });
  expect(await run(second.id)).toMatchObject({ outcome: 'refused', reason: expect.stringContaining('is blocked') });
  expect(await refusal({ cron: YEARLY })).toMatch(/^BLOCKED/);
  expect(calls()).toHaveLength(1);
});

test('Pause skips a run and logs it, and one that is switched off has no next run', async () => {
  const { id } = await schedule({ cron: '* * * * * *', tool: 'fan_get', arguments: {} });
  await hub.api.hub.set.mutate({ paused: true });
  await expect.poll(() => lastRunOf(hub, id)).toMatchObject({ outcome: 'skipped', reason: 'Patchbay was paused.' });
  expect(await hub.api.automation.switch.mutate({ id, enabled: false })).toMatchObject({
    state: 'off',
    nextRunAt: null,
  });
  expect(await logged(id)).toMatchObject({ client: 'owner', outcome: 'refused' });
  await hub.api.hub.set.mutate({ paused: false });
});

test("a revoked token's schedules stop, also one that waits for approval", async () => {
  const { token } = await hub.api.tokens.create.mutate({ client: 'script' });
  const client = new Client({ name: 'script', version: '1' });
  const requestInit = { headers: { authorization: `Bearer ${token}` } };
  await client.connect(new StreamableHTTPClientTransport(new URL(`${hub.url}/mcp/automation`), { requestInit }));
  // From here on, the client checks results against their schemas.
  expect(
    (await client.listTools()).tools.map(({ name, inputSchema }) => [name, ...Object.keys(inputSchema.properties)]),
  ).toEqual([
    ['schedule_command', 'tool', 'arguments', 'at', 'in_minutes', 'cron'],
    ['trigger_on_condition', 'device_name', 'condition', 'tool', 'arguments'],
    ['list_schedules'],
    ['cancel_schedule', 'id'],
  ]);
  const { id } = (await client.callTool({ name: 'schedule_command', arguments: { ...SET, cron: YEARLY } }))
    .structuredContent;
  await client.close();
  await permit('fan_set', 'ask');
  const held = run(id);
  await expect.poll(waiting).toHaveLength(1);
  await hub.api.tokens.revoke.mutate({ name: 'script' });
  expect([(await held).outcome, (await run(id)).outcome, calls()]).toEqual(['cancelled', 'skipped', []]);
  expect(await logged(id)).toMatchObject({ client: 'script', error: expect.stringMatching(/^Skipped.*revoked/) });
  await expect(hub.api.automation.switch.mutate({ id, enabled: true })).rejects.toThrow('was revoked');
});

test("a client learns of no blocked tool, reads no other's arguments, and cancels only its own", async () => {
  const { id } = await schedule();
  expect((await guest.json('automation_list_schedules')).schedules).toMatchObject([
    { id, client: 'owner', arguments: null },
  ]);
  expect(textOf(await guest.call('automation_cancel_schedule', { id }))).toMatch(/^UNKNOWN_SCHEDULE/);

  await permit('fan_set', 'block', { client: 'guest' });
  expect((await guest.json('automation_list_schedules')).schedules).toEqual([]);
  const answer = await refusal({ cron: YEARLY, arguments: {} }, guest);
  expect(answer).toMatch(/^UNKNOWN_TOOL.*\n.*fan_get/);
  expect(answer.split('\n')[1]).not.toContain('fan_set');
});

test('a secret among the arguments is never shown, and outlasts an edit', async () => {
  const given = { speed: 1, room: 'hall', login: { password: 'hunter2' }, key: 'page:1' };
  const { id, arguments: shown } = await schedule({ arguments: given });
  expect(shown).toEqual({ ...given, login: { password: '[secret]' } });
  const when = { kind: 'schedule', cron: YEARLY };
  await hub.api.automation.save.mutate({ id, tool: 'fan_set', arguments: { ...shown, speed: 2 }, when });
  await run(id);
  expect(JSON.stringify(calls())).toContain(JSON.stringify({ ...given, speed: 2 }));
  expect(JSON.stringify(await hub.api.automation.list.query())).not.toContain('hunter2');
});

test('a schedule follows its tool through a rename, and says so when the tool has gone', async () => {
  await addUnruly(hub, 'spare', { tools: TOOLS });
  const { id } = await schedule({ tool: 'spare_set' });
  await hub.api.tools.tune.mutate({ name: 'spare_set', tuning: { name: 'blow' } });
  expect([(await run(id)).outcome, (await logged(id)).tool]).toEqual(['ok', 'blow']);
  await hub.api.servers.remove.mutate({ id: 'spare' });
  expect(await run(id)).toMatchObject({ outcome: 'skipped', reason: 'There is no longer a tool spare_set.' });
});

test('its own tools obey switches, renames, rules, search mode and payload logging', async () => {
  const list = 'automation_list_schedules';
  await hub.api.tools.switch.mutate({ names: [list], enabled: false });
  expect(textOf(await owner.call(list))).toMatch(/^SWITCHED_OFF/);
  await hub.api.tools.switch.mutate({ names: [list], enabled: true });
  await hub.api.tools.tune.mutate({ name: SCHEDULE, tuning: { name: 'later' } });
  expect(textOf(await owner.call('later', { tool: 'later', in_minutes: 1 }))).toContain('cannot create another');
  await hub.api.tools.tune.mutate({ name: 'later', tuning: {} });
  await permit('automation_*', 'block', { client: 'owner' });
  expect(await refusal({ cron: YEARLY })).toMatch(/^BLOCKED/);

  await hub.api.rules.setClient.mutate({ name: 'guest', searchMode: true });
  await hub.api.servers.change.mutate({ id: 'fan', options: { logPayloads: false } });
  expect((await guest.json('patchbay_search_tools', { query: 'call later' })).tools[0].name).toBe(SCHEDULE);
  const saved = await guest.json('patchbay_call_tool', { name: SCHEDULE, arguments: { ...SET, cron: YEARLY } });
  expect(await hub.api.calls.records.query({ limit: 1 })).toMatchObject([
    { server: 'automation', tool: SCHEDULE, payloadsKept: false },
  ]);
  expect(await run(saved.id)).toMatchObject({ outcome: 'ok' });
});

test('commands create, change, run and cancel a schedule', async () => {
  const { id } = await hub.json(['schedule', 'fan_set', '--speed', '4', '--cron', YEARLY, '--room', 'hall']);
  expect(await hub.json(['edit-schedule', id, '--speed', '5', '--in', '2h', '--catch-up'])).toMatchObject({
    client: 'cli',
    arguments: { speed: 5, room: 'hall' },
    cron: null,
    catchUp: true,
  });
  expect(await hub.run(['run-schedule', id])).toMatchObject({ code: 0, stdout: 'ok\n' });
  expect((await hub.run(['schedules'])).stdout).toMatch(
    /schedule of "cli", on\n.*fan_set.*\n.*catching up\n.*Next.*\n.*Last.*ok/,
  );
  expect(await hub.json(['cancel-schedule', id])).toEqual({ id, cancelled: true });
  expect(await hub.api.automation.list.query()).toEqual([]);
});
