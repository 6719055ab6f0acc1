import { once } from 'node:events';
import * as fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { z } from 'zod';
import { editorFor } from '../../app/clients/editors/editors.ts';
import { UserError } from '../../app/errors.ts';
import { holds, parseCondition } from '../../app/policy/rules/condition.ts';
import { LineReader } from '../../app/protocol/line-reader.ts';
import { measureJson } from '../../app/protocol/measure-json.ts';
import { BadMessage, isDeeperThan, parseMessages, tooLarge } from '../../app/protocol/parse-message.ts';
import { atMost } from '../../app/waiting.ts';
import { ReplyReader } from '../../servers/robot/arms/niryo/codec.ts';
import {
  Angles,
  Detection,
  Hardware,
  Intrinsics,
  TargetPose,
  valuesOf,
} from '../../servers/robot/arms/niryo/replies.ts';
import { Rosbridge, readJointState } from '../../servers/robot/arms/rosbridge.ts';
import { jsonConfigs, tomlConfigs, yamlConfigs } from '../clients/generated-configs.ts';
import { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly } from '../support/unruly.ts';
import { awkwardJson, misshapen, mutated } from './mutations.ts';

// A purifier's payloads are fuzzed beside its decoders. Set FUZZ to a number for that many times the runs, and a new seed.
const times = Number(process.env.FUZZ ?? 1);
const runs = (count: number) => ({ seed: 11 * times, numRuns: count * times });
const CRASH = /is not a function|Cannot (read|convert|destructure|use 'in')|is not iterable|call stack/;

/** Gives undefined if `work` refuses as it should, with an error of one of `kinds`. */
function unlessRefused(kinds, work) {
  try {
    return work();
  } catch (error) {
    if (!kinds.some((kind) => (kind === Error ? error.constructor === Error : error instanceof kind))) throw error;
  }
}

const META = { progressToken: 1, traceparent: '00-1-2-01' };
const STATELESS = {
  'io.modelcontextprotocol/protocolVersion': '2026-07-28',
  'io.modelcontextprotocol/clientCapabilities': {},
};
const REQUESTS = {
  initialize: { protocolVersion: '2025-11-25', capabilities: { roots: {} } },
  'tools/list': { cursor: 'a' },
  'tools/call': { name: 'work_echo', arguments: { a: 1 } },
  'prompts/get': { name: 'work_greet', arguments: {} },
  'resources/read': { uri: 'note://one' },
  'resources/subscribe': { uri: 'note://one' },
  'resources/unsubscribe': { uri: 'note://one' },
  'completion/complete': { ref: { type: 'ref/prompt', name: 'work_greet' }, argument: { name: 'a', value: '' } },
  'logging/setLevel': { level: 'info' },
  'tasks/get': { taskId: 'a' },
};

test('a damaged line costs no other, and its depth is known before it is parsed', async () => {
  const line = fc.jsonValue().map((a) => JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'm', params: { a } }));
  const property = fc.property(line, mutated(line), fc.integer({ min: 1, max: 50 }), (sound, damaged, size) => {
    const heard = [];
    const reader = new LineReader(sound.length * 4, {
      line: (text) => heard.push(...parseMessages(text)),
      tooLong: (head, tail) => heard.push(tooLarge(head, tail)),
    });
    const bytes = Buffer.from(`${damaged}\n${sound}\n`);
    for (let at = 0; at < bytes.length; at += size) reader.push(bytes.subarray(at, at + size));
    expect(JSON.stringify(heard.pop())).toBe(sound);
    for (const message of heard) expect(message instanceof BadMessage || message.jsonrpc === '2.0').toBe(true);

    measureJson(damaged);
    const { depth, members } = measureJson(sound);
    expect([members, ...[depth - 1, depth].map((most) => isDeeperThan(JSON.parse(sound), most))]).toEqual([
      4,
      true,
      false,
    ]);
  });
  await fc.assert(property, runs(500));
});

test('every misshapen request is answered, and no misshapen word of a server troubles the hub', async () => {
  await using hub = await TestHub.start();
  await addUnruly(hub, 'work', { prompts: [{ name: 'greet' }], resources: [{ uri: 'note://one', name: 'one' }] });
  await using client = await connectRaw(hub);
  const asked = Object.entries(REQUESTS).flatMap(([method, params]) =>
    [META, STATELESS].map((_meta) => fc.tuple(fc.constant(method), misshapen({ ...params, _meta }))),
  );
  const served = (name, given) => given.map((each) => ['tools/call', { name, arguments: each, _meta: META }]);
  const notices = Object.entries({
    'notifications/progress': { progressToken: 1, progress: 1, total: 2, message: 'a' },
    'notifications/message': { level: 'info', data: 'a' },
    'notifications/resources/updated': { uri: 'note://one' },
  }).map(([method, params]) => misshapen(params).map((changed) => ({ method, params: changed })));
  const result = { content: [{ type: 'text', text: 'a' }], isError: true, structuredContent: {} };
  const anything = fc.oneof(
    fc.oneof(...asked),
    served('work_announce', fc.oneof(...notices)),
    served('work_give', fc.record({ result: misshapen(result) })),
  );
  const troubles = new Set();
  for (const [method, params] of await fc.sample(anything, runs(400))) {
    const answer = JSON.stringify(
      (await atMost(20_000, client.request(method, params))) ??
        expect.fail(`No answer to ${method} ${JSON.stringify(params)}`),
    );
    if (CRASH.test(answer)) troubles.add(`${method} ${JSON.stringify(params)} ${answer}`);
  }
  expect([...troubles]).toEqual([]);
  expect((await hub.run(['hub-log'])).stdout).not.toMatch(CRASH);
});

test('a condition is read or refused in words, and judges any arguments', async () => {
  const words = 'a a.b > >= == != contains 1 -1e999 "x" \'y true and OR not ( ) \\ . __proto__'.split(' ');
  const sound = fc.constantFrom('a > 1 and not (a.b == "x" or a contains \'y\')', 'not a != true', 'a.0 <= -1.5e3');
  const text = fc.oneof(
    sound,
    mutated(sound),
    fc.array(fc.constantFrom(...words)).map((all) => all.join(' ')),
  );
  const property = fc.property(text, misshapen({ a: { b: 'x' } }), awkwardJson, (written, given, a) => {
    const condition = unlessRefused([Error], () => parseCondition(written));
    if (condition) for (const each of [given, { a }]) expect(holds(condition, each, true)).toBeTypeOf('boolean');
  });
  await fc.assert(property, runs(1000));

  expect(holds(parseCondition(`${'('.repeat(497)}a > 1${')'.repeat(497)}`), { a: 2 }, false)).toBe(true);
  // A pattern that backtracks would take hours over these.
  for (const sign of ['1', ' ']) expect(holds(parseCondition('a > 1'), { a: `${sign.repeat(3e6)}x` }, true)).toBe(true);
});

test("a Niryo's damaged reply is refused, and a misshapen one is a failure in words", async () => {
  const pose = [0.2, 0, 0.3, 0, 1.57, 0];
  const schemas = { TargetPose, Angles, Hardware, Detection, Intrinsics };
  const shapes = {
    TargetPose: [pose],
    Angles: pose,
    Hardware: [40, 'ned2', 'True', "''", false, false, ['joint_1', 'joint_2']],
    Detection: [true, 0.1, 0.2, 0.3],
    Intrinsics: [[600, 0, 320, 0, 600, 240, 0, 0, 1], [0]],
  };
  const reply = fc.constantFrom(...Object.keys(shapes)).chain((name) => {
    const header = misshapen(shapes[name]).map((list_ret_param) =>
      JSON.stringify({ status: 'OK', command: 'GET', payload_size: 0, list_ret_param }),
    );
    return fc.tuple(fc.constant(name), fc.oneof(header, mutated(header)), fc.constantFrom(0, 0, 0, -1, 1));
  });
  const property = fc.property(reply, ([name, text, lengthError]) => {
    const frame = Buffer.from(`..${text}`);
    frame.writeUInt16LE(frame.length - 2 + lengthError);
    for (const each of unlessRefused([SyntaxError, z.ZodError], () => new ReplyReader().push(frame)) ?? []) {
      const values = unlessRefused([UserError], () => valuesOf(each, schemas[name]));
      if (name === 'Angles' && values) expect(values.filter(Number.isFinite)).toHaveLength(6);
    }
  });
  await fc.assert(property, runs(1000));
});

test('nothing that a rosbridge says ends the link, or passes for joints that it did not give', async () => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const opening = Rosbridge.open({ host: '127.0.0.1', port: server.address().port });
  const [socket] = await once(server, 'connection');
  const bridge = await opening;
  onTestFinished(() => bridge.close());

  const states = [];
  bridge.subscribe('/joints', 'sensor_msgs/JointState', (message) => states.push(readJointState(message, ['a', 'b'])));
  const msg = { header: { stamp: { secs: 1, nsecs: 2 } }, name: ['a', 'b'], position: [0.1, 0.2] };
  const sound = [
    { op: 'publish', topic: '/joints', msg },
    { op: 'service_response', id: 'ID', result: false, values: 'no' },
    { op: 'status', id: 'ID', level: 'error', msg: 'no' },
  ];
  const said = fc.oneof(...sound.map(misshapen)).map((message) => JSON.stringify(message));
  const texts = await fc.sample(fc.oneof(said, said, mutated(said)), runs(600));
  socket.on('message', (request) => {
    const { op, id } = JSON.parse(request);
    if (op !== 'call_service') return;
    socket.send(texts.pop().replace('ID', id));
    socket.send(JSON.stringify({ op: 'service_response', id, values: 'yes' }));
  });
  while (texts.length > 0)
    await bridge.call('/ask', {}, z.string()).catch((error) => expect(error.code).toBe('SERVICE_FAILED'));

  expect(bridge.isOpen).toBe(true);
  const read = states.filter(Boolean);
  expect(read.length).toBeGreaterThan(0);
  for (const { angles } of read) expect(angles.filter(Number.isFinite)).toHaveLength(2);
});

test.each([
  ['json', 'mcpServers', jsonConfigs, (levels) => `{"a": ${'['.repeat(levels)}`],
  ['toml', 'mcp_servers', tomlConfigs, (levels) => `a = ${'['.repeat(levels)}${']'.repeat(levels)}`],
  ['yaml', 'extensions', yamlConfigs, (levels) => `a: ${'['.repeat(levels)}${']'.repeat(levels)}`],
])('a damaged %s config is refused in words, or edited and still sound', async (syntax, map, configs, nested) => {
  const editor = editorFor(syntax, 'config');
  const [path, entry] = [[map, 'patchbay'], { command: '/a b', args: ['connect'] }];
  const property = fc.property(mutated(configs), (text) => {
    const installed = unlessRefused([UserError], () => editor.set(text, path, entry));
    if (installed === undefined) return;
    expect(editor.get(installed, path)).toEqual(entry);
    const removed = unlessRefused([UserError], () => editor.remove(installed, path));
    if (removed !== undefined) expect(editor.get(removed, path)).toBeUndefined();
  });
  await fc.assert(property, runs(100));
  expect(() => editor.set(nested(5000), path, entry)).toThrow(UserError);
});
