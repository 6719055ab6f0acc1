import { expect, onTestFinished, test, vi } from 'vitest';
import { logTo } from '../log.ts';
import { createPipeline } from './pipeline.ts';
import { Rules } from './rules/rules.ts';

test('a stage that throws fails the call, and never lets it through', async () => {
  // No such rule can be saved, so reading it throws.
  const policy = {
    default: 'allow',
    clients: [],
    rules: [{ kind: 'permit', tools: '*', action: 'allow', when: '((' }],
  };
  const settings = { current: { policy }, on: vi.fn() };
  const logged = vi.fn();
  onTestFinished(logTo(logged));
  const [end, forward] = [vi.fn(), vi.fn()];
  const pipeline = createPipeline(
    { settings, rules: new Rules(settings), activity: { begin: () => ({ end }) } },
    forward,
    forward,
  );
  const entry = { name: 'a_b', baseName: 'a_b', enabled: true, server: { id: 'a', settings: { enabled: true } } };
  const call = { caller: { client: 'app', signal: new AbortController().signal }, entry, params: {}, decisions: [] };
  await expect(pipeline(call)).rejects.toThrow('a comparison is missing');
  expect([forward.mock.calls, end.mock.calls[0][0]]).toEqual([[], 'error']);
  expect(logged.mock.calls).toMatchObject([[{ level: 'error', error: expect.any(Error) }]]);
});
