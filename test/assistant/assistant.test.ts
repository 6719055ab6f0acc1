import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { KINDS } from '../../app/assistant/providers/kinds.ts';
import { ROOT, TestHub } from '../support/hub.ts';
import { freePort } from '../support/scratch.ts';
import { addUnruly } from '../support/unruly.ts';
import { MODELS, ScriptedProvider } from './scripted-provider.ts';
import { addProviders, call, converse, keyOf, textsOf } from './support.ts';
import { USAGE } from './wire-formats.ts';

const SERVER_SECRET = 'lab-token-5be41d77';
const PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==';
const never = new Promise(() => {});

let hub: TestHub;
let provider: ScriptedProvider;
let lab: Awaited<ReturnType<typeof addUnruly>>;

beforeAll(async () => {
  [hub, provider] = await Promise.all([TestHub.start(), ScriptedProvider.start()]);
  const flags = { instructions: 'Wear goggles.', prompts: [{ name: 'brief' }], resources: [{ uri: 'lab://notes' }] };
  lab = await addUnruly(hub, 'lab', flags, { secrets: { TOKEN: SERVER_SECRET } });
  await addUnruly(hub, 'attic', { onlyTools: true, toolCount: 1, instructions: 'Mind the beams.' });
  await addProviders(hub, provider);
});
afterAll(async () => {
  provider.close();
  await hub.dispose();
});

async function permit(tools: string, action: string) {
  await hub.api.rules.save.mutate({ id: '', kind: 'permit', tools, action, client: 'assistant' });
  onTestFinished(async () => {
    for (const { id } of (await hub.api.rules.list.query()).rules) await hub.api.rules.remove.mutate({ id });
  });
}

test("the providers' SDK is in no file that a hub reads as it starts", () => {
  const holdsSdk = (name: string) => readFileSync(join(ROOT, 'dist', name), 'latin1').includes('vercel.ai.error');
  expect(readdirSync(join(ROOT, 'dist')).filter((name) => name.endsWith('.js') && holdsSdk(name))).toEqual([
    'model.js',
  ]);
});

describe.each(KINDS)('with %s', (kind) => {
  const setup = { provider: kind };

  test('streams a reply, runs its calls in order, and gives the model their results', async () => {
    const released = Promise.withResolvers();
    provider.play(
      {
        text: 'Let me look. ',
        calls: [call('lab_echo', { n: 1 }), call('lab_echo', { n: 2 })],
        until: released.promise,
      },
      { calls: [call('lab_echo', { n: 3 })] },
      { text: 'All three agree. 🎉' },
    );
    const { entries, said, notice } = await converse(
      hub,
      { text: 'Count.', setup: { ...setup, system: 'Be exact.', temperature: 0.25, maxOutputTokens: 777 } },
      ({ type }) => type === 'text' && released.resolve(undefined),
    );
    expect([notice, said]).toEqual([undefined, 'All three agree. 🎉']);
    expect(entries.slice(1).map(({ usage }) => usage)).toEqual([USAGE, USAGE, USAGE]);
    const last = provider.heard[2];
    expect(last).toMatchObject({ model: 'small', key: kind === 'ollama' ? undefined : keyOf(kind) });
    expect(last.system).toMatch(/^Be exact\..*Wear goggles\./s);
    expect(last.tools).toContain('lab_echo');
    expect(last.body).toMatch(/"temperature":0\.25\b/);
    expect(last.body).toMatch(/okens":777\b/);
    expect(textsOf(last, 'result')).toEqual(['{"n":1}', '{"n":2}', '{"n":3}']);
    expect(await hub.api.providers.models.query({ name: kind })).toEqual(MODELS);
  });

  test('explains 401, 429 and a cut stream, runs no call of a cut reply, and goes on afterwards', async () => {
    const cutReply = { text: 'I will now ', calls: [call('lab_echo', { cut: kind })] };
    provider.play(
      { status: 401, text: `Incorrect key: ${keyOf('openai')}` },
      { status: 429, headers: { 'retry-after': '12' } },
      { ...cutReply, cut: 'closed' },
      { ...cutReply, cut: 'broken' },
      { ...cutReply, isTooLong: true },
      { text: 'Done.' },
    );
    const { id, notice } = await converse(hub, { text: 'Do it.', setup });
    expect(notice.reason).toBe(`The provider "${kind}" did not accept the key (Incorrect key: [secret]).`);
    expect((await converse(hub, { id })).notice).toMatchObject({
      code: 'RATE_LIMITED',
      nextStep: 'Try again in 12 seconds.',
    });
    expect(await converse(hub, { id })).toMatchObject({
      said: 'I will now ',
      calls: [],
      notice: { code: 'REPLY_CUT' },
    });
    expect(await converse(hub, { id })).toMatchObject({ calls: [], notice: { code: 'REPLY_CUT' } });
    expect(await converse(hub, { id })).toMatchObject({ calls: [], notice: { code: 'REPLY_TOO_LONG' } });
    expect(await converse(hub, { id })).toMatchObject({ said: 'Done.', notice: undefined });
    expect(textsOf(provider.heard[5], 'user')[0]).toBe('Do it.');
    expect(JSON.stringify(lab.events('tools/call'))).not.toContain('"cut"');
  });

  test('tells the model of a missing tool and of broken arguments, and the loop goes on', async () => {
    // Gemini sends arguments as a JSON value, so they cannot be cut short.
    const broken = call('lab_echo', kind === 'gemini' ? [1] : '{"word": "hel');
    const refused = call('lab_fail', { code: -32602, message: '"speed" must be a number' });
    provider.play({ calls: [call('lab.echoes'), broken, refused] }, { text: 'Sorry.' });
    expect(await converse(hub, { text: 'Go.', setup })).toMatchObject({ said: 'Sorry.', notice: undefined });
    expect(textsOf(provider.heard[1], 'result')).toEqual([
      expect.stringMatching(/UNKNOWN_TOOL: .*The closest are: lab_echo/),
      expect.stringMatching(/INVALID_ARGUMENTS: .*Call lab_echo again/),
      expect.stringContaining('must be a number'),
    ]);
  });
});

describe('a conversation', () => {
  test('moves from provider to provider, and a signature goes back only to the model that made it', async () => {
    let id: string;
    for (const [index, kind] of KINDS.entries()) {
      const image = { content: [{ type: 'image', mimeType: 'image/png', data: PIXEL }] };
      provider.play({ reasoning: 'Hmm.', calls: [call('lab_give', { result: image })] }, { text: `From ${kind}.` });
      const answer = await converse(hub, { id, text: 'Next.', setup: { provider: kind, model: 'large' } });
      id = answer.id;
      expect(answer.notice).toBeUndefined();
      const [, last] = provider.heard;
      expect([last.model, textsOf(last, 'result').length]).toEqual(['large', index + 1]);
      expect(last.body.match(/signed-by-\w+/g) ?? []).toEqual(
        /anthropic|gemini/.test(kind) ? [`signed-by-${kind}`] : [],
      );
      expect(last.body.includes('An image, which is left out')).toBe(!/openai|anthropic|gemini/.test(kind));
      expect(last.body.includes('"store":false')).toBe(kind === 'openai');
    }
  });

  test('sees only the chosen servers, and cannot call past them or past a block', async () => {
    await permit('lab_die', 'block');
    provider.play({ calls: [call('attic_t0'), call('lab_die')] }, { text: 'No.' });
    const { calls } = await converse(hub, { text: 'Go.', setup: { servers: ['lab'] } });
    expect(provider.heard[0].body).not.toMatch(/attic|beams|lab_die/);
    expect(calls[1].outcome).toBe('refused');
    expect(calls.map(({ result }) => result.content[0].text.split(':')[0])).toEqual(['UNKNOWN_TOOL', 'BLOCKED']);
    expect(await hub.api.calls.get.query({ id: calls[1].callId })).toMatchObject({
      client: 'assistant',
      outcome: 'refused',
    });
  });

  test('waits for approval, and tells the model of a denial', async () => {
    await permit('lab_echo', 'ask');
    provider.play(
      { calls: [call('lab_echo', { decide: 'deny' }), call('lab_echo', { decide: 'approve' })] },
      { text: 'OK.' },
    );
    await converse(hub, { text: 'Go.' }, async ({ approval }) => {
      if (!approval) return;
      expect(JSON.stringify(lab.events('tools/call'))).not.toContain('decide');
      await hub.api.approvals[approval.arguments.decide].mutate({ id: approval.id });
    });
    expect(textsOf(provider.heard[1], 'result')).toEqual([expect.stringMatching(/^DENIED/), '{"decide":"approve"}']);
  });

  test('withdraws a waiting call when it is stopped, and says that it did not run', async () => {
    await permit('lab_echo', 'ask');
    provider.play({ calls: [call('lab_echo')] });
    const stop = ({ approval }, id) => approval && hub.api.assistant.stop.mutate({ id });
    const { calls } = await converse(hub, { text: 'Go.' }, stop);
    expect(calls[0].result.content[0].text).toContain('it did not run');
    expect((await hub.api.hub.state.query()).approvals).toEqual([]);
  });

  test.each(['stop', 'stopAll'])('at %s, cancels the call in flight and runs none after it', async (how) => {
    provider.play({ calls: [call('lab_hang', { how }), call('lab_echo', { after: how })] }, { text: 'Fine.' });
    const { id } = await hub.api.assistant.send.mutate({ text: 'Go.' });
    await expect.poll(() => lab.events('tools/call').at(-1)?.arguments).toEqual({ how });
    await expect(hub.api.assistant.send.mutate({ id, text: 'More.' })).rejects.toThrow('still answering');
    await (how === 'stop' ? hub.api.assistant.stop.mutate({ id }) : hub.api.hub.stopAll.mutate());
    await expect.poll(() => lab.events('cancelled').at(-1)?.arguments).toEqual({ how });
    await expect.poll(async () => (await hub.api.assistant.list.query())[0].isRunning).toBe(false);
    expect(await converse(hub, { id, text: 'Never mind.' })).toMatchObject({ said: 'Fine.' });
    expect(textsOf(provider.heard[1], 'result')).toEqual([
      expect.stringContaining('Part of it may have run'),
      expect.stringContaining('it did not run'),
    ]);
  });

  test('keeps the words of a reply that is stopped, and hangs up on the provider', async () => {
    provider.play({ text: 'Once upon a ', until: never });
    const stop = ({ text }, id) => text?.endsWith('a ') && hub.api.assistant.stop.mutate({ id });
    expect(await converse(hub, { text: 'Go.' }, stop)).toMatchObject({
      said: 'Once upon a ',
      notice: { code: 'STOPPED' },
    });
    await expect.poll(() => provider.heard[0].isClosed).toBe(true);
  });

  test('pauses at its limit of steps, and is trimmed to its context', async () => {
    provider.play(...Array(4).fill({ calls: [call('lab_big', { bytes: 3000 })] }), { text: 'Enough.' });
    const { id, notice } = await converse(hub, {
      text: 'Loop.',
      setup: { maxSteps: 4, contextTokens: 2200, servers: ['lab'] },
    });
    expect([notice.code, provider.heard.length]).toEqual(['STEP_LIMIT', 4]);
    const { entries, said } = await converse(hub, { id });
    expect([said, entries.at(-1).leftOut]).toEqual(['Enough.', 2]);
    expect(provider.heard[4].items.map(({ type }) => type)).toEqual(['user', 'call', 'result', 'call', 'result']);
    expect((await converse(hub, { id, text: 'word '.repeat(3000) })).notice.code).toBe('TOO_LONG');
  });

  test('takes prompts and resources as attachments, and sends nothing if one cannot be had', async () => {
    provider.play({ text: 'Read.' });
    const attachments = [{ prompt: 'lab_brief', arguments: { topic: 'dust' } }, { resource: 'lab://notes' }];
    const { id } = await converse(hub, { text: 'See these.', attachments });
    expect(textsOf(provider.heard[0], 'user')[0]).toMatch(/"topic":"dust".*lab read lab:\/\/notes.*See these/s);
    const sending = hub.api.assistant.send.mutate({ id, text: 'And this.', attachments: [{ prompt: 'lab_none' }] });
    await expect(sending).rejects.toThrow('The prompt lab_none could not be attached');
    expect((await hub.api.assistant.get.query({ id })).entries).toHaveLength(2);
  });

  test('that is damaged, too new or cut off by a crash costs no other', async () => {
    provider.play({ calls: [call('lab_echo')] }, { text: 'Kept.' });
    const { id } = await converse(hub, { text: 'Keep me.' });
    const path = (name: string) => join(hub.home.conversations, `${name}.json`);
    const stored = JSON.parse(readFileSync(path(id), 'utf8'));
    writeFileSync(path('torn'), JSON.stringify(stored).slice(0, 90));
    writeFileSync(path('newer'), JSON.stringify({ ...stored, version: 2 }));
    delete stored.entries[1].parts[0].result;
    writeFileSync(path('crashed'), JSON.stringify({ ...stored, entries: stored.entries.slice(0, 2) }));

    const problems = Object.fromEntries((await hub.api.assistant.list.query()).map((each) => [each.id, each.problem]));
    expect(problems).toMatchObject({
      [id]: null,
      crashed: null,
      torn: expect.stringContaining('not valid JSON'),
      newer: expect.stringContaining('newer Patchbay'),
    });
    await expect(hub.api.assistant.send.mutate({ id: 'torn', text: 'Hi.' })).rejects.toThrow('left as it is');
    expect(readFileSync(path('torn'), 'utf8')).toHaveLength(90);
    provider.play({ text: 'Back.' });
    await converse(hub, { id: 'crashed' });
    expect(textsOf(provider.heard[0], 'result')).toEqual([expect.stringMatching(/^INTERRUPTED/)]);
    await hub.api.assistant.remove.mutate({ id: 'torn' });
    await expect(hub.api.assistant.remove.mutate({ id: '../settings' })).rejects.toThrow('There is no conversation');
    expect((await hub.api.assistant.get.query({ id })).entries.at(-1).parts[0].text).toBe('Kept.');
  });
});

describe('a key', () => {
  test("or a server's secret reaches no event, request body or file but the secrets'", async () => {
    const key = keyOf('groq');
    provider.play({ text: `Yours is ${key} and`, calls: [call('lab_about', { key })] }, { text: `Again: ${key}` });
    const { events, said } = await converse(hub, { text: `Is ${key} my key?`, setup: { provider: 'groq' } });
    expect(said).toBe('Again: [secret]');
    const streamed = events.map(({ text = '' }) => text).join('');
    const stored = hub.storedText().replace(readFileSync(hub.home.secrets, 'latin1'), '');
    const listed = JSON.stringify(await hub.api.providers.list.query());
    for (const text of [streamed, JSON.stringify(events), provider.heard[1].body, stored, listed])
      expect(text).not.toMatch(new RegExp(`key-of-|${SERVER_SECRET}`));
  });

  test('goes to another address only when the person says so', async () => {
    using other = await ScriptedProvider.start();
    const { providers } = hub.api;
    await providers.add.mutate({
      name: 'moved',
      kind: 'anthropic',
      url: provider.url,
      model: 'small',
      key: 'key-of-moved',
    });
    const ask = () => converse(hub, { text: 'Hi.', setup: { provider: 'moved' } });
    provider.play({ status: 307, headers: { location: `${other.url}/v1/messages` } });
    expect((await ask()).notice.code).toBe('REDIRECTED');
    await expect(providers.edit.mutate({ name: 'moved', url: other.url })).rejects.toThrow(
      'not sent to another address',
    );

    const backup = join(hub.folder, 'assistant.json');
    copyFileSync(hub.home.assistant, backup);
    writeFileSync(hub.home.assistant, readFileSync(backup, 'utf8').replaceAll(provider.url, other.url));
    await expect(ask()).rejects.toThrow(`has no key for ${other.url}/v1`);
    copyFileSync(backup, hub.home.assistant);
    expect(other.heard).toEqual([]);

    await providers.edit.mutate({ name: 'moved', url: other.url, keepKey: true });
    other.play({ text: 'Hello.' });
    await ask();
    expect(other.heard[0].key).toBe('key-of-moved');
    await providers.remove.mutate({ name: 'moved' });
    expect(hub.storedText()).not.toContain('key-of-moved');
  });
});

describe('a provider', () => {
  test('is found on the port that OLLAMA_HOST names, once', async () => {
    using ollama = await ScriptedProvider.start();
    const find = (host: string) => hub.api.providers.findOllama.mutate({ host });
    const { host, port } = new URL(ollama.url);
    expect(await find(host)).toMatchObject({
      isNew: true,
      models: MODELS,
      provider: { name: `ollama-${port}`, model: 'large' },
    });
    expect(await find(ollama.url)).toMatchObject({ isNew: false });
    await expect(find(`127.0.0.1:${await freePort()}`)).rejects.toThrow('No Ollama answers');
  });

  test('that is not there, or has no model, is explained', async () => {
    const url = `http://127.0.0.1:${await freePort()}/v1`;
    await hub.api.providers.add.mutate({ name: 'gone', kind: 'compatible', url: `${url}/chat/completions/` });
    await expect(converse(hub, { text: 'Hi.', setup: { provider: 'gone' } })).rejects.toThrow('No model is chosen');
    const { notice } = await converse(hub, { text: 'Hi.', setup: { provider: 'gone', model: 'any' } });
    expect(notice.reason).toContain(`cannot be reached at ${url} (connect ECONNREFUSED`);
  });
});
