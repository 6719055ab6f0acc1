import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { scratchFolder } from '../../test/support/scratch.ts';
import { connect } from '../kit/testing/connect.ts';
import { checkDescriptions } from './descriptions.ts';
import { manifest } from './manifest.ts';
import { callCentre } from './models/call-centre.ts';
import { start } from './start.ts';

const DICE = join(import.meta.dirname, 'testing/dice.mjs');
const RUN = 'run_call_centre_simulation';
const COMPARE = 'compare_simulation_scenarios';
const VALIDATE = 'validate_simulation_parameters';

const scratch = scratchFolder();
function saved(name, content) {
  writeFileSync(join(scratch.path, name), content);
  return join(scratch.path, name);
}
const open = (...models) =>
  connect(manifest, (config) => start(config, new URL('main.ts', import.meta.url)), { settings: { models } });

const threads = [];
process.on('worker', (thread) => threads.push(thread));

const windowsText = `\uFEFF${readFileSync(DICE, 'utf8')}`.replace("'dice'", "'würfel'.replace('ü', 'ue')");
const server = await open(DICE, saved('wide model.js', Buffer.from(windowsText.replaceAll('\n', '\r\n'), 'utf16le')));
afterAll(async () => {
  await server.close();
  scratch.remove();
});

describe('the call centre', () => {
  test('falls in the band over 200 seeds', async () => {
    const runs = [];
    for (let random_seed = 0; random_seed < 200; random_seed++)
      runs.push(await server.call(RUN, { parameters: { random_seed } }));
    for (const [key, low, high] of [
      ['01_mean_waiting_time', 2.6, 4],
      ['02_operator_util', 92.1, 93.7],
      ['03_mean_nurse_waiting_time', 12.1, 19.3],
      ['04_nurse_util', 93.9, 95.6],
      ['05_callback_rate', 39.6, 40.5],
    ]) {
      const mean = runs.reduce((sum, run) => sum + run[key], 0) / runs.length;
      expect(mean, key).toBeGreaterThan(low);
      expect(mean, key).toBeLessThan(high);
    }
    expect(new Set(runs.map((run) => run['02_operator_util'])).size).toBe(200);
    expect(await server.call(RUN)).toEqual(runs[0]);
  });

  test('gives zeros when nobody needs a nurse', async () => {
    expect(await server.call(RUN, { parameters: { callback_prob: 0, mean_iat: 10 } })).toMatchObject({
      '03_mean_nurse_waiting_time': 0,
      '04_nurse_util': 0,
      '05_callback_rate': 0,
    });
  });

  test.each([
    [{ n_operators: 2.5 }, 'n_operators', 'must be a whole number from 1 to 100'],
    [{ mean_iat: '1' }, 'mean_iat', 'must be a number from 0.1 to 10'],
    [{ run_length: 99 }, 'run_length', 'must be a whole number from 100 to 86400'],
    [{ nurses: 3 }, 'nurses', 'is not among the parameters, which are n_operators, n_nurses'],
    [{ call_low: 8 }, 'call_low', '(8) must not be above call_mode (7)'],
    [{ nurse_consult_high: 9 }, 'nurse_consult_low', '(10) must not be above nurse_consult_high (9)'],
  ])('refuses %o, in validation and in a run', async (parameters, key, problem) => {
    const errors = [expect.stringContaining(`${key} ${problem}`)];
    expect(await server.call(VALIDATE, { parameters })).toEqual({ is_valid: false, errors });
    const refusal = await server.refusal(RUN, { parameters });
    expect(refusal).toMatch(/^INVALID_ARGUMENTS/);
    expect(refusal).toContain(problem);
  });

  test('takes a whole number for a float', async () => {
    expect(await server.call(VALIDATE, { parameters: { mean_iat: 1 } })).toEqual({ is_valid: true, errors: [] });
  });
});

test('the inventory agrees with the closed form', async () => {
  // The position is equally likely to be 2 or 3. Stock is that, less the Poisson demand of a lead time, of mean 2.
  const [none, one, two] = [1, 2, 2].map((weight) => weight * Math.exp(-2));
  const onHand = (2 * none + one + (3 * none + 2 * one + two)) / 2;
  const backordered = onHand - (2.5 - 2);
  const exact = {
    fill_rate_percent: (100 * (none + one + (none + one + two))) / 2,
    mean_on_hand_units: onHand,
    mean_backordered_units: backordered,
    orders_per_day: 4 / 2,
    cost_per_day: 2 * 1 + 3 * onHand + 5 * backordered,
  };
  const result = await server.call('run_inventory_simulation', {
    parameters: {
      ...{ demand_per_day: 4, lead_time_days: 0.5, reorder_point: 1, order_quantity: 2, run_length_days: 4000 },
      ...{ order_cost: 1, holding_cost_per_unit_day: 3, backorder_cost_per_unit_day: 5 },
    },
    replications: 30,
    confidence_percent: 99.9,
  });
  for (const [key, value] of Object.entries(exact)) {
    const { mean, low, high } = result.confidence_intervals[key];
    expect(result[key]).toBe(mean);
    expect(low, key).toBeLessThan(value);
    expect(high, key).toBeGreaterThan(value);
    expect((high - low) / value, key).toBeLessThan(0.04);
  }
});

describe('a comparison', () => {
  test('gives every scenario the same random numbers', async () => {
    const { scenarios } = await server.call(COMPARE, {
      scenarios: [{ name: 'today' }, { name: 'more nurses', parameters: { n_nurses: 12 } }],
      parameters: { n_operators: 14 },
      replications: 10,
    });
    const [today, more] = scenarios;
    const difference = more.difference_from_baseline;
    expect(more.parameters).toMatchObject({ n_operators: 14, n_nurses: 12 });
    // Nurses come after the operators, whose day is therefore the very same.
    expect(today.results['01_mean_waiting_time'].standard_deviation).toBeGreaterThan(0);
    expect(difference['01_mean_waiting_time']).toMatchObject({ low: 0, high: 0, n: 10, significant: false });
    const key = '03_mean_nurse_waiting_time';
    expect(difference[key].mean).toBeCloseTo(more.results[key].mean - today.results[key].mean, 9);
    expect(difference[key]).toMatchObject({ significant: true, high: expect.toSatisfy((high) => high < 0) });
  });

  test.each([
    [{ name: 'b', parameters: { n_nurses: 0 } }, 'In the scenario "b": n_nurses must be a whole number from 1 to 50'],
    [{ name: 'b', parameters: { random_seed: 1 } }, 'all scenarios share one random_seed'],
    [{ name: 'a' }, 'give each a name of its own'],
  ])('refuses %o', async (second, problem) => {
    expect(await server.refusal(COMPARE, { scenarios: [{ name: 'a' }, second] })).toContain(problem);
  });
});

test('a long run reports progress, holds up no other call, and can be cancelled', async () => {
  const controller = new AbortController();
  const { promise: progress, resolve: onprogress } = Promise.withResolvers();
  const args = { parameters: { run_length: 86_400 }, replications: 10_000 };
  const long = server.result(RUN, args, { signal: controller.signal, onprogress });
  expect(await progress).toMatchObject({ total: 10_000, message: 'Run 1 of 10000' });
  expect(await server.call(RUN)).toHaveProperty('01_mean_waiting_time');
  const running = () => threads.filter(({ threadId }) => threadId !== -1).length;
  expect(running()).toBe(2);
  controller.abort();
  await expect(long).rejects.toThrow(/abort/i);
  await expect.poll(running).toBe(1);
});

test('each model has its resources, and the prompt carries its schema', async () => {
  const read = async (path) => (await server.client.readResource({ uri: `resource://${path}` })).contents[0].text;
  expect(JSON.parse(await read('schema/experiment_parameters'))).toMatchObject({
    mean_iat: { type: 'float', default: 0.6, minimum: 0.1, maximum: 10 },
    random_seed: { type: 'int', default: 0, minimum: 0, maximum: 999_999 },
  });
  expect(await read('model/description')).toContain('`05_callback_rate`');
  expect(await read('model/description/dice')).toContain('Throws a die');

  const prompt = async (args) =>
    (await server.client.getPrompt({ name: 'parameter_jsonification_prompt', arguments: args })).messages[0].content
      .text;
  expect(await prompt({ user_input: 'Order 50', model: 'inventory' })).toMatch(/"reorder_point".*Request:\nOrder 50$/s);
  expect(await prompt({ user_input: 'x', schema: '{"a":1}', validation_errors: 'Too high' })).toMatch(
    /Schema:\n\{"a":1\}.*faults:\nToo high$/s,
  );
});

describe("a user's model", () => {
  test('runs like a bundled one, also when it is saved as UTF-16', async () => {
    const result = await server.call('run_dice_simulation', { replications: 100 });
    expect(result.mean_score).toBeCloseTo(3.5, 1);
    expect(await server.call('run_wuerfel_simulation', { replications: 100 })).toEqual(result);
    expect(await server.call(VALIDATE, { model: 'dice', parameters: { throws: -1 } })).toMatchObject({
      is_valid: false,
    });
  });

  test('gives null with a reason where there was nothing to measure', async () => {
    expect(await server.call('run_dice_simulation', { parameters: { throws: 0 } })).toMatchObject({
      mean_score: null,
      note: expect.stringContaining('nothing to measure for mean_score'),
    });
  });

  test.each([
    [1, 'The die fell off the table'],
    [2, 'gave no number for mean_score'],
    [3, 'ended its thread without a result'],
  ])('fails by itself with fault %i', async (fault, problem) => {
    using _quiet = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    expect(await server.refusal('run_dice_simulation', { parameters: { fault } })).toMatch(
      new RegExp(`^MODEL_FAILED.*${problem}`),
    );
  });

  test('that cannot be loaded stops the start, and is named', async () => {
    await expect(open(saved('cut.mjs', 'export default {'))).rejects.toThrow(
      /cut.mjs could not be loaded: SyntaxError/,
    );
    await expect(open(join(scratch.path, 'gone.mjs'))).rejects.toThrow(/there is no file .*gone.mjs/);
  });

  test.each([
    [{ name: 'Call centre' }, 'name: use up to 40 lower-case'],
    [{ name: 'other', results: { note: 'A clash.' } }, 'results: none may be called'],
    [
      { name: 'other', parameters: { n: { ...callCentre.parameters.n_nurses, default: 0 } } },
      'default is out of range',
    ],
    [{}, 'is called call_centre, as another one is'],
  ])('is refused with %o', (change, problem) => {
    const own = { file: 'own.mjs', description: { ...callCentre, ...change } };
    expect(() => checkDescriptions([{ description: callCentre }, own])).toThrow(problem);
  });
});
