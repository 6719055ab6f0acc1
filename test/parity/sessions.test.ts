import { CreateMessageRequestSchema, ListRootsRequestSchema, ResultSchema } from '@modelcontextprotocol/sdk/types.js';
import { afterAll, beforeAll, describe, test, vi } from 'vitest';
import { textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { type Address, addEverything, addressOf, merged, startEverything, TRANSPORTS } from './everything.ts';
import { connectPeer, SAMPLE } from './peer.ts';
import { steady } from './tour.ts';

// What outlasts one request: roots, tasks, and logs that nobody asked for.

type Named = (name: string) => string;

const until = (holds: () => unknown) => vi.waitUntil(holds, { timeout: 20_000, interval: 100 });

async function changeRoots(address: Address, named: Named) {
  const roots = [{ uri: 'file:///projects/one', name: 'One' }];
  await using peer = await connectPeer('1.x', address, { roots: { listChanged: true } }, (client) =>
    client.setRequestHandler(ListRootsRequestSchema, () => ({ roots })),
  );
  const updates = (count: number) => peer.heard('message').some(({ data }) => data.includes(`${count} root(s)`));
  const list = () => peer.callTool({ name: named('get-roots-list'), arguments: {} });
  // The server asks a moment after its handshake, when this call is long over.
  await peer.callTool({ name: named('echo'), arguments: { message: 'Wake up.' } });
  // Over HTTP it loses a question that it asks before the event stream is open, so it is prompted until one arrives.
  await until(() => updates(1) || peer.client.sendRootsListChanged());
  const before = await list();
  roots.push({ uri: 'file:///projects/two', name: 'Two' });
  await peer.client.sendRootsListChanged();
  await until(() => updates(2));
  // The answer to an earlier prompt can overtake that one, and put the old roots back.
  const after = await until(async () => {
    const listed = await list();
    return JSON.stringify(listed).includes('projects/two') ? listed : peer.client.sendRootsListChanged();
  });
  return [before, after];
}

async function runServerTask(address: Address, named: Named) {
  await using peer = await connectPeer('1.x', address);
  const request = (method: string, params: object) => peer.client.request({ method, params }, ResultSchema);
  const call = { name: named('simulate-research-query'), arguments: { topic: 'python', ambiguous: true }, task: {} };
  // The server logs a subscription, which shows that the event streams are open.
  let count = 0;
  await until(async () => {
    await peer.client.subscribeResource({ uri: `demo://resource/dynamic/text/${++count}` });
    return peer.heard('message').length > 0;
  });
  const { taskId } = (await request('tools/call', call)).task;
  const listed = (await request('tasks/list', {})).tasks.filter((task) => task.taskId === taskId).length;
  const result = await request('tasks/result', { taskId });
  const { status } = await request('tasks/get', { taskId });
  const announced = () => peer.heard('tasks/status').map((task) => task.status);
  await until(() => announced().includes('completed'));
  const asked = peer.questions.map(({ message }) => message);
  return { listed, content: result.content, status, asked, announced: announced() };
}

async function runClientTask(address: Address, named: Named) {
  const capabilities = { sampling: {}, tasks: { requests: { sampling: { createMessage: {} } } } };
  const task = { taskId: 'thinking', status: 'working', ttl: null, createdAt: '', lastUpdatedAt: '' };
  await using peer = await connectPeer('1.x', address, capabilities, (client) => {
    client.setRequestHandler(CreateMessageRequestSchema, () => ({ task }));
    client.fallbackRequestHandler = async ({ method }) =>
      method === 'tasks/get' ? { ...task, status: 'completed' } : SAMPLE;
  });
  // Only a client with this capability is offered the tool, so it appears once that client's instance has started.
  const name = named('trigger-sampling-request-async');
  await peer.callTool({ name: named('echo'), arguments: { message: 'Wake up.' } });
  await until(async () => (await peer.client.listTools()).tools.some((tool) => tool.name === name));
  return await peer.callTool({ name, arguments: { prompt: 'Take your time.' } });
}

async function hearLog(address: Address, named: Named) {
  await using peer = await connectPeer('1.x', address);
  const result = await peer.callTool({ name: named('toggle-simulated-logging'), arguments: {} });
  await until(() => peer.heard('message').length > 0);
  await peer.callTool({ name: named('toggle-simulated-logging'), arguments: {} });
  // The server picks a level at random.
  const [{ level, data }] = peer.heard('message');
  return {
    result,
    message: data
      .toLowerCase()
      .replace(level, '')
      .replace(/^[- ]level[- ]/, ''),
  };
}

describe.concurrent.each(TRANSPORTS)('the reference server on %s, run per client', (transport) => {
  const started = new AsyncDisposableStack();
  let server: Address;
  let hub: TestHub;
  let token: string;

  beforeAll(async () => {
    server = started.use(await startEverything(transport));
    hub = started.use(await TestHub.start());
    await addEverything(hub, server, { perClient: true });
    ({ token } = await hub.api.tokens.create.mutate({ client: 'parity' }));
  });
  afterAll(() => started.disposeAsync());

  test.for([
    ['gets roots and their changes', changeRoots, 'file:///projects/two'],
    ['runs a task that asks a question', runServerTask, 'multiple interpretations'],
    ['follows a task of the client', runClientTask, 'Forty-two'],
    ['sends log messages', hearLog, '"message":"message'],
  ])('%s as it does direct', async ([, visit, proof], { expect }) => {
    const [direct, ...relayed] = await Promise.all([
      visit(server, (name) => name),
      ...['the bridge', '/mcp'].map((way) => visit(addressOf(hub, way, token), merged)),
    ]).then(steady);
    expect(JSON.stringify(direct)).toContain(proof);
    expect(relayed).toEqual([direct, direct]);
  });

  // Over Streamable HTTP this server logs outside the call's stream, so the entry can come too late for the call.
  if (transport !== 'streamableHttp') {
    test('logs to a stateless client only in a request that asks for it', async ({ expect }) => {
      await using peer = await connectPeer('2.x stateless', addressOf(hub, 'the bridge', token));
      const toggle = (_meta = {}) => peer.callTool({ name: merged('toggle-simulated-logging'), arguments: {}, _meta });
      await toggle();
      await toggle();
      expect(peer.heard('message')).toEqual([]);
      await toggle({ 'io.modelcontextprotocol/logLevel': 'debug' });
      expect(peer.heard('message')).toContainEqual({
        level: expect.any(String),
        data: expect.stringMatching(/level.message/),
      });
    });
  }

  test('keeps its tools for everyone when it shows one client fewer', async ({ expect }) => {
    await using plain = await connectPeer('1.x', addressOf(hub, 'the bridge', token), {});
    const archive = { name: 'plain.gz', data: 'data:text/plain,plain' };
    await plain.callTool({ name: merged('gzip-file-as-resource'), arguments: archive });
    // Once the new resource shows, the lists have been read through this client's instance.
    await until(async () => (await plain.client.listResources()).resources.some(({ name }) => name === 'plain.gz'));

    await using able = await connectPeer('1.x', addressOf(hub, 'the bridge', token));
    const result = await able.callTool({ name: merged('trigger-sampling-request'), arguments: { prompt: 'Hello?' } });
    expect(textOf(result)).toContain('Forty-two');
  });
});
