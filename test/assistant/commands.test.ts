import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openTerminal, TMUX } from '../faces/terminal.ts';
import { TestHub } from '../support/hub.ts';
import { addUnruly } from '../support/unruly.ts';
import { ScriptedProvider } from './scripted-provider.ts';
import { call, keyOf, textsOf } from './support.ts';

let hub: TestHub;
let provider: ScriptedProvider;
let lab: Awaited<ReturnType<typeof addUnruly>>;

beforeAll(async () => {
  [hub, provider] = await Promise.all([TestHub.start(), ScriptedProvider.start()]);
  lab = await addUnruly(hub, 'lab', { prompts: [{ name: 'brief' }] });
  await hub.json(
    ['add-provider', 'groq', '--url', provider.url, '--model', 'small', '--secret', 'key'],
    `${keyOf('groq')}\r\n`,
  );
});
afterAll(async () => {
  provider.close();
  await hub.dispose();
});

test('"chat" gives a script the answer alone, and the calls on stderr', async () => {
  writeFileSync(join(hub.folder, 'system.txt'), Buffer.from('\uFEFFBe kind.\r\nBe brief.\r\n', 'utf16le'));
  provider.play({ text: 'Checking.', calls: [call('lab_echo', { word: 'hi' })] }, { text: 'It says hi.' });
  const flags = ['--system-file', 'system.txt', '--servers', 'lab', '--model', 'large'];
  const { code, stdout, stderr } = await hub.run(['chat', ...flags, 'Read this:', '-'], 'From a pipe.\n');
  expect([code, stdout]).toEqual([0, 'It says hi.\n']);
  expect(stderr).toBe('Checking.\n→ lab_echo {"word":"hi"}\n  ✓ {"word":"hi"}\nlarge: 240 tokens in, 60 out.\n');
  expect(provider.heard[0]).toMatchObject({ key: keyOf('groq'), system: 'Be kind.\nBe brief.' });
  expect(textsOf(provider.heard[0], 'user')).toEqual(['Read this:\n\nFrom a pipe.']);
});

test('a failure exits non-zero with its cause, and the conversation is kept', async () => {
  provider.play({ status: 401 });
  const { code, stdout, stderr } = await hub.run(['chat', '--continue', '--json', 'And now?']);
  const { id, problem } = JSON.parse(stdout);
  expect([code, problem.code]).toEqual([1, 'KEY_REJECTED']);
  expect(stderr).toContain(`patchbay chat --conversation ${id}`);
  expect((await hub.run(['chats', id])).stdout).toMatch(/It says hi\..*> And now\?.*did not accept the key/s);
});

test('the end of the command cancels its call', async () => {
  provider.play({ calls: [call('lab_hang', { from: 'a script' })] });
  const child = hub.spawn(['chat', 'Wait.']);
  await expect.poll(() => lab.events('tools/call').at(-1).name).toBe('hang');
  child.kill('SIGKILL');
  await once(child, 'exit');
  await expect.poll(() => lab.events('cancelled').at(-1)?.arguments).toEqual({ from: 'a script' });
});

test.skipIf(!TMUX)('on a terminal, it streams, asks for approval in place, and stops at Ctrl-C', async () => {
  await hub.api.rules.save.mutate({ id: '', kind: 'permit', tools: 'lab_echo', action: 'ask' });
  // It has no model, so nothing can be sent to it.
  await hub.api.providers.add.mutate({ name: 'far', kind: 'compatible', url: 'https://models.invalid' });
  provider.play(
    { calls: [call('lab_echo', { word: 'a\u202Eb' }), call('lab_echo', { word: 'second' })] },
    { text: 'Half done. \u001B]0;title\u0007' },
    { text: 'Thinking it ', until: new Promise(() => {}) },
  );
  await using terminal = await openTerminal(hub, 'patchbay chat');
  const enter = async (keys: string, shown: string) => {
    await terminal.isAt('>');
    await terminal.type(`${keys}<Enter>`);
    await terminal.shows(shown);
  };
  await enter('Echo twice.', '● Deny');
  await terminal.shows('"word": "a\\u202eb"');
  await terminal.type('<Down><Enter>');
  await terminal.shows('"word": "second"');
  await terminal.shows('● Deny');
  await terminal.type('<Enter>');
  await terminal.shows('Half done. \uFFFD]0;title');
  expect(textsOf(provider.heard[1], 'result')).toEqual([
    expect.stringContaining('word'),
    expect.stringMatching(/^DENIED/),
  ]);

  await enter('/mod<Tab>large', 'Set model.');
  await enter('/prompt lab_brief "topic=old dust"', 'It goes with your next message');
  await enter('More.', 'Thinking it');
  await terminal.type('<C-c>');
  await terminal.shows('Stopped.');
  expect([provider.heard[2].model, textsOf(provider.heard[2], 'user')[1]]).toEqual([
    'large',
    expect.stringContaining('old dust'),
  ]);
  await enter('/provider far', 'Sent to models.invalid: your messages');
  await enter('/exit', 'ended with 0');
});
