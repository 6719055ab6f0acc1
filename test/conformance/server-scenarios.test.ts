import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { TestHub } from '../support/hub.ts';
import { type Outcome, requiredScenarios, runSuite } from './suite.ts';
import { startTokenProxy } from './token-proxy.ts';

const FIXTURE = join(import.meta.dirname, 'fixture/main.ts');

/** These want a question filed under "user_name". A handshake server's question has no key, so the hub makes one up. */
const NEED_THE_SERVERS_KEY = {
  'input-required-result-basic-elicitation': ['sep-2322-elicitation-incomplete'],
  'input-required-result-ignore-extra-params': ['sep-2322-ignore-unexpected-params'],
};

/** `unscored` scenarios do not count for the revision, but must pass here too. */
const EARLIER = { revision: '2025-11-25', count: 30, unscored: ['server-session-lifecycle'] };
const LATER = {
  revision: '2026-07-28',
  count: 37,
  unscored: ['http-header-validation', 'http-custom-header-server-validation'],
};

const TASK_SCENARIOS = [
  'lifecycle',
  'capability-negotiation',
  'wire-fields',
  'request-state-removal',
  'mrtr-input',
  'request-headers',
  'dispatch-and-envelope',
  'required-task-error',
  'mrtr-composition',
].map((name) => `tasks-${name}`);

const RUNS = [
  { ...EARLIER, era: 'handshake' },
  { ...EARLIER, era: 'stateless' },
  { ...LATER, era: 'stateless', unscored: [...LATER.unscored, ...TASK_SCENARIOS] },
  { ...LATER, era: 'handshake', expected: NEED_THE_SERVERS_KEY },
];

let hub: TestHub;
beforeAll(async () => {
  hub = await TestHub.start();
});
afterAll(() => hub.dispose());

describe.each(RUNS)('the server scenarios of $revision, with a $era server behind the hub', (run) => {
  const { revision, count, era, unscored, expected = {} } = run;
  const scenarios = requiredScenarios('server', revision);
  let outcomes: Map<string, Outcome>;

  beforeAll(async () => {
    const id = `${era}-${revision}`;
    const source = { type: 'command', command: process.execPath, args: [FIXTURE, era] };
    // The later revision's scenarios ask for roots, which a shared server never gets.
    await hub.api.servers.add.mutate({ id, source, options: { perClient: revision === '2026-07-28' } });
    await vi.waitUntil(async () => (await hub.api.servers.get.query({ id })).state === 'running', { timeout: 20_000 });
    const { token } = await hub.api.tokens.create.mutate({ client: id });
    using proxy = await startTokenProxy(hub.url, token);
    outcomes = await runSuite('server', revision, ['--url', `${proxy.url}/mcp/${id}`], expected);
  }, 240_000);

  test(`there are ${count}`, () => {
    expect(scenarios).toHaveLength(count);
  });

  test.each([...scenarios, ...unscored])('%s', (name) => {
    const { passed, problems } = outcomes.get(name);
    expect(Object.keys(problems), JSON.stringify(problems)).toEqual(expected[name] ?? []);
    expect(passed).toBeGreaterThan(0);
  });
});
