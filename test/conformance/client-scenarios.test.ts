import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { inTurn } from '../../app/waiting.ts';
import { TestHub } from '../support/hub.ts';
import { drive, type Scenario } from './driver.ts';
import { type Outcome, requiredScenarios, runScenario, runSuite } from './suite.ts';

const HAND_OVER = join(import.meta.dirname, 'hand-over.js');

const RUNS = [
  { revision: '2025-11-25', count: 18 },
  { revision: '2026-07-28', count: 32 },
];

/** Scenarios whose server is one that a client must give up on, with what the hub then tells the person. */
const REFUSALS = {
  'auth/scope-retry-limit': 'needs you to grant it more access',
  'auth/resource-mismatch': 'Protected resource .* does not match',
  'auth/iss-supported-missing': 'Issuer mismatch in authorization response',
  'auth/iss-wrong-issuer': 'Issuer mismatch in authorization response',
  'auth/iss-unexpected': 'Issuer mismatch in authorization response',
  'auth/iss-normalized': 'Issuer mismatch in authorization response',
  'auth/metadata-issuer-mismatch': 'Issuer mismatch in authorization server metadata',
};

let hub: TestHub;
let added = 0;
beforeAll(async () => {
  hub = await TestHub.start();
});
afterAll(() => hub.dispose());

/** Takes scenarios from the suite, and drives those that `choose` returns. `failures` has how each ended. */
async function openDesk(choose: (scenario: Scenario) => Scenario | undefined) {
  const failures = new Map<string, Error | undefined>();
  // The suite starts all its scenarios at once. Taking them in turn keeps them from starving each other.
  const next = inTurn();
  const desk = createServer(async (request, response) => {
    const scenario = choose(await json(request));
    if (scenario)
      failures.set(scenario.name, await next(() => drive(hub, `scenario${++added}`, scenario)).catch((error) => error));
    response.end();
  });
  await once(desk.listen(0, '127.0.0.1'), 'listening');
  const command = `"${process.execPath}" "${HAND_OVER}" http://127.0.0.1:${desk.address().port}`;
  return { target: ['--command', command], failures, [Symbol.asyncDispose]: () => desk[Symbol.asyncDispose]() };
}

describe.each(RUNS)('the client scenarios of $revision', ({ revision, count }) => {
  const scenarios = requiredScenarios('client', revision);
  let failures: Map<string, Error | undefined>;
  let outcomes: Map<string, Outcome>;

  beforeAll(async () => {
    await using desk = await openDesk((scenario) => (scenarios.includes(scenario.name) ? scenario : undefined));
    outcomes = await runSuite('client', revision, desk.target);
    ({ failures } = desk);
  }, 240_000);

  test(`there are ${count}`, () => {
    expect(scenarios).toHaveLength(count);
  });

  test.each(scenarios)('%s', (name) => {
    const { passed, problems } = outcomes.get(name);
    expect(problems).toEqual({});
    expect(passed).toBeGreaterThan(0);
    expect(failures.has(name)).toBe(true);
    expect(failures.get(name)?.message).toEqual(REFUSALS[name] && expect.stringMatching(REFUSALS[name]));
  });
});

test('a client that was registered by hand is not taken to another sign-in service', async () => {
  const name = 'auth/authorization-server-migration';
  await using desk = await openDesk((scenario) => ({
    ...scenario,
    context: { client_id: 'mine', client_secret: 'hush-hush' },
  }));
  await runScenario('client', '2026-07-28', desk.target, name);
  expect(desk.failures.get(name)?.message).toMatch(/now signs in through .+ but its client id belongs to/);
});
