import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { connectRaw } from '../support/raw-client.ts';
import { addUnruly } from '../support/unruly.ts';
import { startCollector } from './collector.ts';

const SECRET = 'planted-hunter2-value';
const WORD = 'diary-entry';
/** A bug in the hub, on request. */
const FAULT = `process.on('SIGUSR2', () => { throw new TypeError('Cannot read ${SECRET}') })`;

let hub: TestHub;
beforeAll(async () => {
  hub = await TestHub.start({ env: { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(FAULT)}` } });
});
afterAll(() => hub.dispose());

const all = async (stream) => (await Array.fromAsync(await stream)).flat();
const exported = async () =>
  (await Promise.all(['jsonl', 'csv'].map((format) => all(hub.api.calls.export.query({ format }))))).join();
const traffic = () => all(hub.api.inspector.traffic.query({ follow: false }));

/** Puts `text` in arguments, a result, both kinds of error and a progress message. Gives the call as it was logged while it ran. */
async function plant(client, server, text) {
  expect(textOf(await client.call(`${server}_echo`, { text }))).toContain(text);
  await client.call(`${server}_fail`, { code: -32000, message: `No ${text}` });
  await client.call(`${server}_give`, { result: { isError: true, content: [{ type: 'text', text }] } });
  await client.call(`${server}_missing`, { text });
  // While this call hangs, `announce` lends it a progress message.
  const waiting = client.call(`${server}_hang`, { text });
  const running = async () => (await hub.api.calls.list.query({ filter: { outcome: 'running' }, limit: 1 }))[0];
  await expect.poll(running).toBeDefined();
  const sent = async () =>
    (await traffic()).findLast((entry) => entry.peer === server && entry.text.includes('"hang"'));
  await expect.poll(sent).toBeDefined();
  const params = { progressToken: JSON.parse((await sent()).text).id, progress: 1, message: text };
  await client.call(`${server}_announce`, { method: 'notifications/progress', params });
  const call = await running();
  await hub.api.calls.cancel.mutate({ id: call.id });
  await waiting;
  return call;
}

test('a stored secret is in no log, export, metric, trace, error report or doctor report', async () => {
  using collector = await startCollector();
  const { token } = await hub.api.monitoring.createMetricsToken.mutate();
  await hub.api.monitoring.sendTraces.mutate({ url: collector.url });
  await hub.api.monitoring.sendErrorReports.mutate({ dsn: collector.dsn('0123abcd') });
  await addUnruly(hub, 'vault', { say: 'KEY' }, { secrets: { KEY: SECRET } });
  await using client = await connectRaw(hub, `app ${SECRET}`);
  const running = await plant(client, 'vault', SECRET);
  expect(running).toMatchObject({ client: 'app [secret]', progress: { message: '[secret]' } });
  await client.call(`no_${SECRET}`);
  await client.call('x'.repeat(185) + SECRET);
  await client.call('vault_die', { text: SECRET });
  process.kill(hub.pid, 'SIGUSR2');
  await expect.poll(() => [collector.spans().length, collector.events().length]).toEqual([9, 2]);
  expect(collector.events()[1].exception.values).toMatchObject([{ type: 'TypeError', value: 'Cannot read [secret]' }]);

  await hub.run(['doctor']);
  const places = {
    export: await exported(),
    traffic: await traffic(),
    state: await hub.api.hub.state.query(),
    stderr: await all(hub.api.servers.stderr.query({ id: 'vault' })),
    metrics: await (await fetch(`${hub.url}/metrics`, { headers: { authorization: `Bearer ${token}` } })).text(),
    collected: collector.requests,
  };
  for (const [name, place] of Object.entries(places)) {
    expect(JSON.stringify(place), name).toContain('[secret]');
    expect(JSON.stringify(place), name).not.toContain(SECRET.slice(0, 12));
  }
  expect(readFileSync(hub.home.doctorReport, 'utf8')).toContain('Server "vault" exited with code 7.');
  // The call log, the hub's log, the server's output and the report, in all but the one file that may hold it.
  expect(hub.storedText().split(SECRET)).toHaveLength(2);
  expect(readFileSync(hub.home.secrets, 'utf8')).toContain(SECRET);
  await hub.api.monitoring.switchOff.mutate('traces');
  await hub.api.monitoring.switchOff.mutate('errorReports');
});

test('with payload logging off, nothing that was said to or by the server is kept or shown', async () => {
  await addUnruly(hub, 'diary');
  await using client = await connectRaw(hub, 'editor');
  await client.call('diary_echo', { text: 'said-before' });
  expect(await hub.json(['edit', 'diary', '--no-log-payloads'])).toMatchObject({ logPayloads: false });
  const running = await plant(client, 'diary', WORD);
  expect(running.progress).toEqual({ progress: 1 });
  await client.call('diary_echo', { text: WORD.repeat(20_000) });
  await client.call('vault_echo', { text: 'for-another-server' });

  const messages = await traffic();
  expect(JSON.stringify([await exported(), messages, hub.storedText()])).not.toContain(WORD);
  expect(JSON.stringify(messages)).not.toContain('said-before');
  expect(messages).toContainEqual(
    expect.objectContaining({ peer: 'diary', payloadKept: false, text: expect.stringContaining('"echo"') }),
  );
  expect(messages).toContainEqual(
    expect.objectContaining({ peer: 'vault', text: expect.stringContaining('for-another-server') }),
  );
  const [failed] = await hub.api.calls.records.query({ filter: { tool: 'diary_fail' }, limit: 1 });
  expect(failed).toMatchObject({ outcome: 'error', payloadsKept: false, arguments: null, result: null });
  expect(failed.error).toMatch(/-32000.*payload logging is off/);
  expect(await hub.run(['replay', String(failed.id)])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('payload logging was off'),
  });

  await hub.api.servers.change.mutate({ id: 'diary', options: { logPayloads: true } });
  expect(JSON.stringify(await traffic())).not.toContain(WORD);
});

test('"patchbay log" shows decisions only where they are more than the default', async () => {
  await using client = await connectRaw(hub, 'guest');
  await client.call('diary_echo');
  await hub.api.rules.save.mutate({ kind: 'permit', tools: 'diary_*', action: 'block' });
  await client.call('diary_echo');
  const [heading, allowed, blocked] = (await hub.run(['log', '--client', 'guest'])).stdout.split('\n');
  expect([heading, blocked]).toEqual([
    expect.stringContaining('DECISIONS'),
    expect.stringContaining('Blocked by the rule'),
  ]);
  expect(allowed).not.toContain('default');
});
