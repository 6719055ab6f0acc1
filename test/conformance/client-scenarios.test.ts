import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { inTurn } from '../../app/waiting.ts';
import { TestHub } from '../support/hub.ts';
import { drive, type Scenario } from './driver.ts';
import { type Outcome, requiredScenarios, runSuite } from './suite.ts';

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

describe.each(RUNS)('the client scenarios of $revision', ({ revision, count }) => {
  const scenarios = requiredScenarios('client', revision);
  const failures = new Map<string, Error | undefined>();
  let outcomes: Map<string, Outcome>;

  beforeAll(async () => {
    // The suite starts all its scenarios at once. Taking them in turn keeps them from starving each other.
    const next = inTurn();
    await using desk = createServer(async (request, response) => {
      const scenario = (await json(request)) as Scenario;
      if (scenarios.includes(scenario.name))
        failures.set(
          scenario.name,
          await next(() => drive(hub, `scenario${++added}`, scenario)).catch((error) => error),
        );
      response.end();
    });
    await once(desk.listen(0, '127.0.0.1'), 'listening');
    const command = `"${process.execPath}" "${HAND_OVER}" http://127.0.0.1:${desk.address().port}`;
    outcomes = await runSuite('client', revision, ['--command', command]);
  }, 240_000);

  test(`there are ${count}`, () => {
    expect(scenarios).toHaveLength(count);
  });

  test.each(scenarios)('%s', (name) => {
    const { passed, problems } = outcomes.get(name);
    expect.soft(problems).toEqual({});
    expect.soft(passed).toBeGreaterThan(0);
    expect(failures.has(name)).toBe(true);
    expect(failures.get(name)?.message).toEqual(REFUSALS[name] && expect.stringMatching(REFUSALS[name]));
  });
});
