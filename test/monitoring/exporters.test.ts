import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { textOf } from '../support/clients.ts';
import { TestHub } from '../support/hub.ts';
import { findProgram } from '../support/programs.ts';
import { connectRaw } from '../support/raw-client.ts';
import { freePort } from '../support/scratch.ts';
import { addUnruly } from '../support/unruly.ts';
import { attributesOf, startCollector } from './collector.ts';

const PROMETHEUS = findProgram('prometheus');
const TRACE = '0af7651916cd43dd8448eb211c80319c';
const PARENT = 'b7ad6b7169203331';

let hub: TestHub;
let client: Awaited<ReturnType<typeof connectRaw>>;
let collector: Awaited<ReturnType<typeof startCollector>>;
let token = '';

const scrape = (bearer?) =>
  fetch(`${hub.url}/metrics`, { headers: bearer ? { authorization: `Bearer ${bearer}` } : {} });
const problems = async () => (await hub.api.hub.state.query()).problems;

beforeAll(async () => {
  [hub, collector] = await Promise.all([TestHub.start(), startCollector()]);
  await addUnruly(hub, 'shop');
  client = await connectRaw(hub, 'editor');
});
afterAll(async () => {
  await client[Symbol.asyncDispose]();
  await hub.dispose();
  collector[Symbol.dispose]();
});

test('only the metrics token opens /metrics, and it opens nothing else', async () => {
  expect((await scrape()).status).toBe(401);
  const { token: replaced } = await hub.api.monitoring.createMetricsToken.mutate();
  token = (await hub.run(['metrics-token'])).stdout.trim();
  const { token: clients } = await hub.api.tokens.create.mutate({ client: 'script' });
  const answers = await Promise.all([undefined, replaced, clients, token].map(scrape));
  expect(answers.map(({ status }) => status)).toEqual([401, 401, 401, 200]);
  const mcp = await fetch(`${hub.url}/mcp`, { method: 'POST', headers: { authorization: `Bearer ${token}` } });
  expect(mcp.status).toBe(401);
  expect(hub.storedText()).not.toContain(token);
});

test.skipIf(!PROMETHEUS)(
  'Prometheus scrapes the metrics',
  async () => {
    await Promise.all([
      client.call('shop_echo'),
      client.call('shop_echo'),
      client.call('shop_fail', { code: 1, message: 'no' }),
    ]);
    const config = join(hub.folder, 'prometheus.yml');
    const job = {
      job_name: 'patchbay',
      scrape_interval: '1s',
      authorization: { credentials: token },
      static_configs: [{ targets: [new URL(hub.url).host] }],
    };
    writeFileSync(config, JSON.stringify({ scrape_configs: [job] }));
    const address = `127.0.0.1:${await freePort()}`;
    const flags = [
      `--config.file=${config}`,
      `--storage.tsdb.path=${join(hub.folder, 'tsdb')}`,
      `--web.listen-address=${address}`,
    ];
    const prometheus = spawn(PROMETHEUS, flags, { stdio: 'ignore', env: {} });
    const exited = once(prometheus, 'exit');
    onTestFinished(async () => {
      prometheus.kill('SIGKILL');
      await exited;
    });
    const value = async (query) => {
      const { data } = await (await fetch(`http://${address}/api/v1/query?${new URLSearchParams({ query })}`)).json();
      return data.result[0]?.value[1];
    };
    await expect.poll(() => value('up{job="patchbay"}'), { timeout: 40_000, interval: 250 }).toBe('1');
    const queries = [
      'patchbay_calls_total{server="shop",tool="shop_echo",outcome="ok"}',
      'patchbay_client_calls_total{client="editor",outcome="error"}',
      'patchbay_call_duration_seconds_count{server="shop"}',
      'patchbay_server_state{server="shop",state="running"}',
    ];
    expect(await Promise.all(queries.map(value))).toEqual(['2', '1', '3', '1']);
  },
  60_000,
);

test('a call becomes a span in its caller’s trace, with no payload', async () => {
  await hub.json(['traces', collector.url, '--secret', 'Authorization'], 'Bearer collector-key\n');
  const call = (traceparent) =>
    client.request('tools/call', { name: 'shop_echo', arguments: { note: 'private' }, _meta: { traceparent } });
  await call(`00-${TRACE}-${PARENT}-00`);
  await call(`00-${TRACE}-${PARENT}-01`);
  await call(`00-${'0'.repeat(32)}-${PARENT}-01`);
  await client.call('shop_fail', { code: -32000, message: 'private' });
  await expect.poll(() => collector.spans()).toHaveLength(3);
  const [joined, own, failed] = collector.spans();
  expect(joined).toMatchObject({ traceId: TRACE, parentSpanId: PARENT, name: 'tools/call shop_echo', status: {} });
  expect(BigInt(joined.endTimeUnixNano)).toBeGreaterThanOrEqual(BigInt(joined.startTimeUnixNano));
  expect(attributesOf(joined)).toMatchObject({ 'patchbay.client': 'editor', 'patchbay.outcome': 'ok' });
  expect([own.traceId, own.spanId, own.parentSpanId]).toEqual([
    expect.stringMatching(/^(?!0+$)[\da-f]{32}$/),
    expect.stringMatching(/^[\da-f]{16}$/),
    undefined,
  ]);
  expect([failed.status, attributesOf(failed)['error.type']]).toEqual([{ code: 2 }, '-32000']);
  expect(collector.requests[0].headers).toMatchObject({
    authorization: 'Bearer collector-key',
    'content-type': 'application/json',
  });
  expect(JSON.stringify(collector.requests)).not.toContain('private');
  expect(readFileSync(hub.home.settings, 'utf8')).not.toContain('collector-key');
});

test('a collector that hangs or fails holds up no call, shows as a problem, and gets the spans later', async () => {
  collector.requests.length = 0;
  collector.answer = 'never';
  await client.call('shop_echo');
  await expect.poll(() => collector.requests).toHaveLength(1);
  expect(textOf(await client.call('shop_echo', { still: 'works' }))).toContain('works');
  collector.answer = 503;
  collector.hangUp();
  await expect.poll(problems).toEqual([expect.stringContaining(`Traces are not reaching ${collector.host}`)]);
  collector.answer = 200;
  await expect.poll(() => collector.spans()).toHaveLength(2);
  await expect.poll(problems).toEqual([]);
});

test('a redirect is not followed, and a new address does not get the old headers', async () => {
  collector.requests.length = 0;
  collector.answer = 307;
  await expect(hub.api.monitoring.test.mutate('traces')).rejects.toThrow('it answered 307');
  collector.answer = 200;
  await hub.api.monitoring.sendTraces.mutate({ url: `${collector.url}/otlp/` });
  await hub.api.monitoring.test.mutate('traces');
  expect(collector.requests.map(({ path, headers }) => [path, headers.authorization])).toEqual([
    ['/v1/traces', 'Bearer collector-key'],
    ['/otlp/v1/traces', undefined],
  ]);
  await hub.api.monitoring.switchOff.mutate('traces');
  expect(hub.storedText()).not.toContain('collector-key');
});

test('a server’s crash is reported to Sentry, and logged', async () => {
  collector.requests.length = 0;
  const status = await hub.json(['error-reports', 'on'], `${collector.dsn('0123abcd')}\n`);
  expect(status.errorReports).toEqual({ url: `${collector.url}/42`, problem: null });
  await client.call('shop_die');
  await expect.poll(() => collector.envelopes()).toHaveLength(1);
  const [header, item, event] = collector.envelopes()[0];
  expect([header.event_id, item]).toEqual([event.event_id, { type: 'event' }]);
  const msg = 'Server "shop" exited with code 7.';
  expect(event).toMatchObject({ level: 'error', logentry: { formatted: msg }, tags: { server: 'shop' } });
  expect(collector.requests[0].headers['x-sentry-auth']).toContain('sentry_key=0123abcd');
  expect(await hub.json(['hub-log'])).toContainEqual(expect.objectContaining({ level: 'error', code: 'EXITED', msg }));
});

test('a bad address, header or DSN is refused, and is not repeated', async () => {
  const { sendTraces, sendErrorReports } = hub.api.monitoring;
  await expect(sendTraces.mutate({ url: 'localhost:4318' })).rejects.toThrow('not an HTTP address');
  await expect(sendTraces.mutate({ url: `${collector.url}?key=1` })).rejects.toThrow('as a header instead');
  await expect(sendTraces.mutate({ url: collector.url, headers: { a: 'b\r\nc: d' } })).rejects.toThrow('as a header');
  await expect(sendErrorReports.mutate({ dsn: `${collector.url}/42` })).rejects.toThrow(/^That is not a Sentry DSN/);
  await expect(hub.api.monitoring.test.mutate('traces')).rejects.toThrow('nowhere to send');
});
