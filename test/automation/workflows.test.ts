// biome-ignore-all lint/suspicious/noTemplateCurlyInString: references are written that way.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { TOOLS } from '../policy/support.ts';
import { handshakeClient, textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { pageApi } from '../support/page-api.ts';
import { addUnruly } from '../support/unruly.ts';
import { cancelAll, pairPurifier } from './support.ts';

const SECRET = 'stored-secret-value';
const set = (speed, rest = {}) => ({ tool: 'fan_set', arguments: { speed, room: 'hall' }, ...rest });
const echo = (id, given = {}, rest = {}) => ({ id, tool: 'fan_echo', arguments: given, ...rest });
const HANG = { id: 'wait', tool: 'fan_hang' };
let hub: TestHub;
let fan: Awaited<ReturnType<typeof addUnruly>>;
let client: Awaited<ReturnType<typeof handshakeClient>>;
let earlierCalls = 0;

const save = (steps, rest = {}) =>
  hub.api.workflows.save.mutate({ definition: { name: 'job', steps, ...rest }, replace: true });
const run = (given = {}, options = {}) =>
  client.callTool({ name: 'workflow_job', arguments: given }, undefined, options);
const sent = () => fan.events('tools/call').slice(earlierCalls);
const sentNames = () => sent().map(({ name }) => name);
const listed = async (name = 'workflow_job') => (await client.listTools()).tools.find((tool) => tool.name === name);
const rule = (kind, tools, rest) => hub.api.rules.save.mutate({ kind, tools, ...rest });
const waiting = async () => (await hub.api.hub.state.query()).approvals;
const logged = (limit, filter = {}) => hub.api.calls.records.query({ limit, filter });

beforeAll(async () => {
  hub = await TestHub.create();
  const steps = [{ id: 'say', server: 'fan', tool: 'echo', name: 'fan_echo', arguments: { word: 'kept' } }];
  writeFileSync(hub.home.workflows, JSON.stringify({ version: 1, workflows: [{ name: 'job', steps }] }));
  await hub.start();
  const question = { elicitation: {} };
  fan = await addUnruly(hub, 'fan', { tools: TOOLS }, { secrets: { KEY: SECRET } });
  client = await handshakeClient(hub, 'app', question, (each) => {
    each.fallbackRequestHandler = async () => ({ action: 'decline' });
  });
});
afterEach(async () => {
  await cancelAll(hub);
  for (const { id } of (await hub.api.rules.list.query()).rules) await hub.api.rules.remove.mutate({ id });
  rmSync(hub.home.workflows, { force: true });
  earlierCalls = fan.events('tools/call').length;
});
afterAll(async () => {
  await client.close();
  await hub.dispose();
});

test('a workflow that was stored is offered from the start', async () => {
  expect((await run()).structuredContent.steps).toMatchObject([{ name: 'say', result: { word: 'kept' } }]);
});

test('a workflow is one tool, whose steps take inputs and earlier results, and show in the log', async () => {
  const inputs = { speed: { type: 'integer', default: 2 }, room: {}, constructor: { optional: true } };
  await save(
    [
      echo('first', { all: [{ speed: '${inputs.speed}' }], gone: '${inputs.constructor}', room: '${inputs.room}' }),
      // Each of these answers only once the other has been called.
      { id: 'left', tool: 'fan_pair', arguments: { word: 'in ${steps.first.room}' } },
      { id: 'right', tool: 'fan_pair', arguments: { word: 'b' }, alongside: true },
      { tool: 'fan_set', arguments: { speed: '${steps.first.all.0.speed}', room: '${inputs.speed}' } },
    ],
    { inputs, description: 'Tidy up' },
  );
  expect(await listed()).toMatchObject({
    description: 'Tidy up. Its steps: first, then left and right, then fan_set.',
    inputSchema: { properties: { speed: { type: 'integer', default: 2 } }, required: ['room'] },
  });
  expect(textOf(await run({ room: 'x', speed: 'high' }))).toMatch(/^INVALID_ARGUMENTS.*Give a whole number/s);
  expect(textOf(await run({ room: 'x', sped: 1 }))).toContain('has no argument "sped"');
  expect(sent()).toEqual([]);

  const heard = [];
  const { structuredContent } = await run({ room: '${inputs.speed}' }, { onprogress: (each) => heard.push(each) });
  expect(structuredContent.steps.map(({ name, status, result }) => [name, status, result])).toEqual([
    ['first', 'done', { all: [{ speed: 2 }], room: '${inputs.speed}' }],
    ['left', 'done', 'in ${inputs.speed}'],
    ['right', 'done', 'b'],
    ['fan_set', 'done', { label: 'fan', name: 'set', given: { speed: 2, room: '2' } }],
  ]);
  expect(heard[0]).toMatchObject({ total: 4, message: 'first' });
  expect(heard.every(({ progress }, index) => progress > (heard[index - 1]?.progress ?? 0))).toBe(true);
  const [last, , , , whole] = await logged(5);
  expect([whole, last]).toMatchObject([
    { tool: 'workflow_job', client: 'app', outcome: 'ok' },
    { id: structuredContent.steps[3].callId, client: 'app' },
  ]);
  expect(last.decisions).toEqual([`Step fan_set of workflow job, call ${whole.id}`, 'Allowed by the default']);
});

test("a step's question reaches the client", async () => {
  const params = { message: 'Sure?', requestedSchema: { type: 'object', properties: {} } };
  await save([{ tool: 'fan_ask', arguments: { method: 'elicitation/create', params } }]);
  expect((await run()).structuredContent.steps[0].result).toEqual({ action: 'decline' });
});

test.each([
  [[echo('a', { x: '${steps.a}' })], 'its own result, which is a cycle'],
  [[echo('a', { x: '${steps.b}' }), echo('b', { x: '${steps.a}' })], 'waits for this one, which is a cycle'],
  [[echo('a'), echo('b', { x: ['${steps.a}'] }, { alongside: true })], 'side by side with it. Run "b" after "a".'],
  [[echo('a'), echo('b', { x: '${steps.c}' })], 'Step "b": ${steps.c} names no step. Choose from: a.'],
  [[echo('a', { x: '${inputs.constructor}' })], 'names no input. Choose from: room.'],
  [[{ id: 'a', tool: 'fan_get' }, set('${steps.a.owners}')], 'no field "owners". Choose from: owner.'],
  [[echo('a', { x: '${process.exit()}' })], 'is not a reference'],
  [[echo('a'), echo('a')], 'Two steps are named "a"'],
  [[{ tool: 'fan_sett' }], /no tool "fan_sett"\. Choose from: fan_set/],
  [[{ tool: 'workflow_job' }], 'its own workflow, which is a cycle'],
  [[set('fast')], 'would refuse that speed. Give a whole number.'],
  [[set('${inputs.room}')], 'takes a number as speed, and would get text'],
  [[{ tool: 'fan_set', arguments: { room: '${inputs.room}' } }], 'needs the argument speed'],
  [[echo('a', { x: SECRET })], 'holds a stored secret'],
  [[echo('a', JSON.parse('{"__proto__": 1}'))], 'cannot be stored'],
  [[], 'give at least one'],
])('%j is refused when saved', async (steps, message) => {
  await expect(save(steps, { inputs: { room: {} } })).rejects.toThrow(message);
  expect(await hub.api.workflows.list.query()).toEqual([]);
});

test('a workflow can call another, but not reach itself, grow without bound or lose the other', async () => {
  await save([echo('inner', { n: 1 })], { name: 'part' });
  await save([{ id: 'part', tool: 'workflow_part' }, set('${steps.part.steps.0.result.n}')]);
  expect((await run()).structuredContent.steps[1].result.given.speed).toBe(1);
  await expect(save([{ tool: 'workflow_job' }], { name: 'part' })).rejects.toThrow('part calls job calls part');
  await expect(save(Array(50).fill({ tool: 'workflow_job' }), { name: 'many' })).resolves.toBeDefined();
  await expect(save([echo('a'), echo('b')], { name: 'part' })).rejects.toThrow('250 calls, and the limit is 200');
  await expect(hub.api.workflows.remove.mutate({ name: 'part' })).rejects.toThrow('is called by workflow job');
  await expect(save([set(1)], { name: 'JOB' })).rejects.toThrow('already a workflow "job"');
});

test('a failure says which steps ran, and no later one runs', async () => {
  const fail = { id: 'bad', tool: 'fan_fail', arguments: { code: -32000, message: 'Jammed.' } };
  await save([echo('a'), fail, echo('beside', {}, { alongside: true }), set(1)]);
  const failed = await run();
  expect(failed).toMatchObject({ isError: true });
  expect(failed.content[0].text.split('\n')).toEqual([
    'STEP_FAILED: Step "bad" (fan_fail) failed. Jammed.',
    'Steps done: a; beside.',
    'Not finished: bad.',
    'Not run: fan_set.',
    expect.stringContaining('Nothing was undone'),
    'Safe to retry: no',
  ]);
  await save([echo('a', { n: 1 }), set('${steps.a.m}')]);
  expect(textOf(await run())).toMatch(/"m" is not in an object with n\..*Steps done: a\.\nNot run: fan_set/s);
  expect(sentNames()).not.toContain('set');
});

test("each step is held to the caller's own permissions", async () => {
  await save([echo('a'), set('${inputs.speed}')], { inputs: { speed: { type: 'integer' } } });
  await rule('permit', 'fan_set', { action: 'block', client: 'app', when: 'speed > 5' });
  expect(textOf(await run({ speed: 9 }))).toMatch(/was refused\. BLOCKED.*Steps done: a\./s);
  expect(await logged(1)).toMatchObject([{ tool: 'fan_set', client: 'app', outcome: 'refused' }]);
  await rule('permit', 'fan_set', { action: 'block', client: 'app' });
  expect(textOf(await run({ speed: 1 }))).toMatch(/^BLOCKED: No step can run, because of step "fan_set"/);
  expect(sentNames()).toEqual(['echo']);
  expect(await hub.api.workflows.list.query()).toMatchObject([{ problem: null }]);
});

test('a step sees only what the masks and caps of its caller leave, and passes on nothing that they changed', async () => {
  await save([echo('a', { mail: 'ann@example.com', n: 1 }), echo('b', { to: '${steps.a.mail}' })]);
  const { id } = await rule('mask', 'fan_echo', { fields: ['mail'], partly: true, client: 'app' });
  const text = textOf(await run());
  expect(text).toContain('${steps.a.mail} was masked by a rule');
  expect(text).not.toContain('ann@');
  await hub.api.rules.remove.mutate({ id });
  await save([{ id: 'a', tool: 'fan_big', arguments: { bytes: 500 } }, echo('b', { text: '${steps.a}' })]);
  await rule('cap', 'fan_big', { bytes: 100 });
  expect(textOf(await run())).toContain('${steps.a} was cut to size by a rule');
  expect(sentNames()).toEqual(['echo', 'big']);
});

test("each step counts against its token's limit", async () => {
  await save([echo('a'), echo('b'), echo('c')]);
  const { token } = await hub.api.tokens.create.mutate({ client: 'script', callsPerMinute: 3 });
  const headers = { authorization: `Bearer ${token}` };
  const response = await fetch(`${hub.url}/tools/workflow_job`, { method: 'POST', headers });
  expect((await response.json()).error.message).toMatch(/RATE_LIMITED.*Steps done: a; b\.\nNot run: c\./s);
});

test("a person's click on a workflow approves none of its steps", async () => {
  await save([set(1), set(2), echo('after')]);
  await rule('permit', '*', { action: 'ask' });
  const page = await pageApi(hub);
  const params = { name: 'workflow_job' };
  const events = Array.fromAsync(
    await page.inspector.request.mutate({ client: 'window', method: 'tools/call', params }),
  );
  await expect.poll(waiting).toMatchObject([{ tool: 'fan_set', client: 'window', arguments: { speed: 1 } }]);
  expect(sent()).toEqual([]);
  await hub.api.approvals.approve.mutate({ id: (await waiting())[0].id, lasting: 'once' });
  await expect.poll(waiting).toMatchObject([{ arguments: { speed: 2 } }]);
  await hub.api.approvals.deny.mutate({ id: (await waiting())[0].id });
  expect(textOf((await events).at(-1).result)).toMatch(/DENIED.*Steps done: fan_set\.\nNot run: fan_set_2; after\./s);
  expect(sentNames()).toEqual(['set']);
});

const cancelRunning = async (tool) => hub.api.calls.cancel.mutate({ id: (await logged(1, { tool }))[0].id });
test.for([
  ['the client cancels', (controller) => controller.abort()],
  ['the person cancels it', () => cancelRunning('workflow_job')],
  ['the person cancels its step', () => cancelRunning('fan_hang')],
  [
    'Patchbay is paused and resumed',
    () => hub.api.hub.set.mutate({ paused: true }).then(() => hub.api.hub.set.mutate({ paused: false })),
  ],
  ['Stop all is pressed', () => hub.api.hub.stopAll.mutate()],
  ['it is deleted', () => hub.api.workflows.remove.mutate({ name: 'job' })],
])('a run ends when %s, and no later step runs', async ([, end]) => {
  await save([echo('a'), HANG, set(1)]);
  const controller = new AbortController();
  const ended = run({}, { signal: controller.signal }).catch(() => {});
  await expect.poll(sentNames).toEqual(['echo', 'hang']);
  await end(controller);
  await ended;
  const error = expect.stringMatching(/Steps done: a\.\sNot finished: wait\.\sNot run: fan_set\./);
  await expect.poll(() => logged(3)).toMatchObject([{ outcome: 'cancelled' }, { outcome: 'ok' }, { error }]);
  expect(sentNames()).toEqual(['echo', 'hang']);
});

test('a scheduled workflow runs as its client, and cannot create rules', async () => {
  await save([set(4)]);
  const schedule = { name: 'automation_schedule_command', arguments: { tool: 'workflow_job', cron: '0 0 29 2 *' } };
  const { id } = (await client.callTool(schedule)).structuredContent;
  expect(await hub.api.automation.run.mutate({ id })).toMatchObject({ outcome: 'ok' });
  expect(await logged(1)).toMatchObject([{ tool: 'fan_set', client: 'app' }]);
  await expect(hub.api.workflows.remove.mutate({ name: 'job' })).rejects.toThrow(`is called by schedule ${id}`);
  await rule('permit', 'fan_set', { action: 'ask' });
  expect(await hub.api.automation.get.query({ id })).toMatchObject({ permission: 'ask' });

  await save([{ tool: schedule.name, arguments: { tool: 'fan_get', in_minutes: 30 } }], { name: 'later' });
  await save([{ tool: 'workflow_later' }]);
  expect((await hub.api.automation.run.mutate({ id })).reason).toContain('cannot create another');
  expect(textOf(await client.callTool(schedule))).toContain('cannot create another');
  expect((await run()).isError).toBeUndefined();
  expect(await hub.api.automation.list.query()).toMatchObject([{ id }, { tool: 'fan_get', client: 'app' }]);
});

test('with devices, its annotations are true, its steps outlast a renaming, and a stop ends it', async (context) => {
  const hints = async () => Object.entries((await listed()).annotations).flatMap(([hint, is]) => (is ? hint : []));
  const hall = await pairPurifier(context, hub, 'Hall', '527');
  await save([{ tool: 'dyson_get_status' }]);
  expect(await hints()).toEqual(['readOnlyHint', 'idempotentHint']);
  await save([{ tool: 'dyson_get_status' }, set(1)]);
  expect(await hints()).toEqual(['destructiveHint', 'openWorldHint']);
  await expect(save([{ tool: 'dyson_apply_preset', arguments: { name: 'none' } }])).rejects.toThrow('preset');
  await save([{ tool: 'dyson_set_speed', arguments: { speed: '${inputs.n}' } }], {
    inputs: { n: { type: 'integer' } },
  });
  expect(await hints()).toEqual(['idempotentHint']);

  await pairPurifier(context, hub, 'Attic');
  await hub.api.tools.tune.mutate({ name: 'dyson_set_speed', tuning: { name: 'blow' } });
  await hub.api.devices.rename.mutate({ device: 'Hall', name: 'Porch' });
  const call = (name, given) => client.callTool({ name, arguments: given });
  await expect.poll(async () => (await call('dyson_get_status', { device_name: 'Attic' })).isError).toBeFalsy();
  expect((await run({ n: 6 })).structuredContent.steps).toMatchObject([{ tool: 'blow', result: { device: 'Porch' } }]);
  expect(hall.commands).toMatchObject([{ fnsp: '0006' }]);
  expect((await call('dyson_get_status', {})).structuredContent.device).toBe('Attic');
  const [{ id }] = await logged(1);
  expect((await hub.api.workflows.fromCalls.query({ ids: [id] })).steps[0].arguments).toEqual({ device_name: 'Attic' });
  await expect(save([{ tool: 'dyson_turn_on' }])).rejects.toThrow('Set device_name to one of: "Porch", "Attic".');

  // Its own stop does not end it, and another's does.
  const porch = { device_name: 'Porch' };
  await save([{ tool: 'dyson_stop_heating', arguments: porch }, HANG, { tool: 'dyson_turn_on', arguments: porch }]);
  const ended = run();
  await expect.poll(sentNames).toEqual(['hang']);
  await call('dyson_stop_heating', porch);
  expect(textOf(await ended)).toMatch(/^CANCELLED.*Steps done: dyson_stop_heating\..*Not run: dyson_turn_on/);
});

test('calls become steps, and one whose payload is masked or cut cannot be saved unnoticed', async () => {
  const given = [{ text: 'echo ${HOME}' }, { key: `Bearer ${SECRET}` }, { text: 'x'.repeat(70_000) }];
  for (const each of given) await client.callTool({ name: 'fan_echo', arguments: each });
  const ids = (await logged(3)).map(({ id }) => id);
  const { steps } = await hub.api.workflows.fromCalls.query({ ids });
  expect(steps).toEqual([
    echo('fan_echo', { text: 'echo $${HOME}' }),
    echo('fan_echo_2', { key: 'Bearer [secret]' }, { unfinished: expect.stringContaining('real value of key') }),
    echo('fan_echo_3', {}, { unfinished: expect.stringContaining('only their start') }),
  ]);
  await expect(save([steps[2]])).rejects.toThrow('were not copied');
  await expect(save([{ ...steps[1], unfinished: undefined }])).rejects.toThrow('key holds [secret]');
  await save([steps[0]]);
  expect((await run()).structuredContent.steps[0].result).toEqual(given[0]);
  const withItsStep = (await logged(2)).map(({ id }) => id);
  expect((await hub.api.workflows.fromCalls.query({ ids: withItsStep })).steps).toMatchObject([
    { tool: 'workflow_job' },
  ]);
});

test('a value that looks like a secret is hidden, and is kept through an edit', async () => {
  const { definition } = await save([echo('a', { password: 'hunter22' })]);
  expect(definition.steps[0].arguments).toEqual({ password: '[secret]' });
  await save([echo('first'), ...definition.steps]);
  expect((await run()).structuredContent.steps[1].result).toEqual({ password: 'hunter22' });
});

test.each([
  [(text) => text.slice(0, -9), 'is not valid JSON'],
  [(text) => text.replace('"version": 1', '"version": 2'), 'a newer Patchbay'],
  [(text) => text.replace('"fan"', '"workflow"').replace('"set"', '"job"'), 'job calls job'],
])('a damaged file offers no workflow, is never replaced, and counts again once mended', async (damage, message) => {
  await save([set(1)]);
  const whole = readFileSync(hub.home.workflows, 'utf8');
  writeFileSync(hub.home.workflows, damage(whole));
  expect(await listed()).toBeUndefined();
  await expect(save([set(2)])).rejects.toThrow(message);
  expect((await hub.api.hub.state.query()).problems).toEqual([expect.stringContaining(message)]);
  expect(readFileSync(hub.home.workflows, 'utf8')).toBe(damage(whole));
  writeFileSync(hub.home.workflows, whole);
  expect((await run()).isError).toBeUndefined();
});

test('the commands draft, save and run a workflow', async () => {
  await client.callTool({ name: 'fan_set', arguments: { speed: 3, room: 'hall' } });
  const { stdout: draft } = await hub.run(['draft-workflow', String((await logged(1))[0].id), '--name', 'job']);
  const file = `${draft.replace('speed: 3', 'speed: ${inputs.speed}')}inputs: { speed: { type: integer } }\n`;
  expect((await hub.run(['save-workflow', '-'], file)).stdout).toMatch(
    /^workflow_job\n +Inputs +speed\n +Steps +fan_set/,
  );
  expect(await hub.api.workflows.file.query({ name: 'workflow_job' })).toContain('speed: ${inputs.speed}');
  expect((await hub.json(['call', 'workflow_job', '--speed', '5'])).structuredContent.steps).toMatchObject([
    { result: { given: { speed: 5, room: 'hall' } } },
  ]);
});
