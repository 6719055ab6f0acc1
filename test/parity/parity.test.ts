import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { TestHub } from '../support/hub.ts';
import { type Address, addEverything, addressOf, merged, startEverything, TRANSPORTS } from './everything.ts';
import { connectPeer, type Kind } from './peer.ts';
import { PLAIN_CALLS, steady, tour } from './tour.ts';

const VISITS = [
  ...['1.x', '2.x', '2.x stateless'].flatMap((kind) =>
    ['the bridge', '/mcp', '/mcp/demo'].map((way) => ({ kind, way })),
  ),
  { kind: '1.x', way: '/sse' },
];

/** The tools that the tour does not simply call and compare. */
const OTHER_TOOLS = [
  // Differs by design: a child of the hub gets a minimal environment.
  'get-env',
  // In sessions.test.ts.
  'simulate-research-query',
  'toggle-simulated-logging',
  // In the tour, with what they send besides their result.
  'toggle-subscriber-updates',
  'trigger-elicitation-request',
  'trigger-long-running-operation',
  'trigger-sampling-request',
  'trigger-url-elicitation',
];

const own = (name: string) => name;

async function visit(kind: Kind, address: Address, named: (name: string) => string) {
  await using peer = await connectPeer(kind, address);
  return steady(await tour(peer, named));
}

/** The one repair that this server's tools need: some clients refuse an output schema that names draft-07. */
function repaired({ outputSchema, ...tool }) {
  const { $schema: _, ...rest } = outputSchema ?? {};
  return outputSchema ? { ...tool, outputSchema: rest } : tool;
}

/** What is left of a tour once the fields that only one era has are gone. */
function eraAside({ logging: _needsASession, linkFirst: _translated, ...seen }) {
  const fields = ['ttlMs', 'cacheScope', 'io.modelcontextprotocol/serverInfo', 'execution', 'elicitationId'];
  return JSON.parse(JSON.stringify(seen), (key, value) =>
    fields.includes(key) || (key === '_meta' && Object.keys(value).length === 0) ? undefined : value,
  );
}

describe.each(TRANSPORTS)('the reference server on %s', (transport) => {
  const started = new AsyncDisposableStack();
  const direct = {};
  let hub: TestHub;
  let token: string;

  beforeAll(async () => {
    const server = started.use(await startEverything(transport));
    hub = started.use(await TestHub.start());
    await addEverything(hub, server);
    ({ token } = await hub.api.tokens.create.mutate({ client: 'parity' }));
    for (const kind of ['1.x', '2.x']) direct[kind] = await visit(kind, server, own);
  });
  afterAll(() => started.disposeAsync());

  test('shows a direct client something of every kind', () => {
    const seen = direct['1.x'];
    const toured = new Set([...PLAIN_CALLS.map(([name]) => name), ...OTHER_TOOLS]);
    expect(new Set(seen.tools.map(({ name }) => name))).toEqual(toured);
    expect(seen.results.filter(({ isError }) => isError)).toEqual([]);
    expect(seen.instructions).toContain('Everything');
    expect(seen.progress.steps).toHaveLength(3);
    expect([seen.sampling, ...seen.elicitation].map(({ asked }) => asked.length)).toEqual([1, 1, 1]);
    expect([seen.subscriptions.length, seen.logging.length]).toEqual([1, 1]);
    expect(seen.completion.map(({ completion }) => completion.values.length)).toEqual([2, 3, 1]);
    expect(seen.errors.filter(({ isError, code }) => !isError && !code)).toEqual([]);
    expect(seen.linkFirst.first.code).toBe(-32042);
  });

  test.each(VISITS)('gives a $kind client the same through $way', async ({ kind, way }) => {
    const named = way === '/mcp/demo' ? own : merged;
    const renamed = (item) => ({ ...item, name: named(item.name) });
    const seen = direct[kind.slice(0, 3)];
    const introduction =
      named === own ? '' : `# Server "demo"\nThe names of its tools and prompts start with "demo_".\n\n`;
    const expected = {
      ...seen,
      instructions: introduction + seen.instructions,
      tools: seen.tools.map(repaired).map(renamed),
      promptList: seen.promptList.map(renamed),
    };
    const got = await visit(kind, addressOf(hub, way, token), named);
    if (kind !== '2.x stateless') return void expect(got).toEqual(expected);

    // The server does not speak this era, so the measure is the same SDK with a handshake.
    expect(eraAside(got)).toEqual(eraAside(expected));
    const { first, second, asked } = seen.linkFirst;
    expect(got.linkFirst.first).toEqual(second);
    expect(eraAside(got.linkFirst).asked).toEqual(eraAside({ asked: [...first.data.elicitations, ...asked] }).asked);
  });
});
