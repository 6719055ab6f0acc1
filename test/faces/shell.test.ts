import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { TestHub } from '../support/hub.ts';
import { addUnruly } from '../support/unruly.ts';
import { openTerminal, TMUX } from './terminal.ts';

const SECRET = 'hunter2-hunter2-hunter2';
const SET_TITLE = '\u001B]2;owned\u0007';
const AS_CODE = 'x $(touch owned) `touch owned`; touch owned';

const PAINT = {
  name: 'paint',
  description: `Paints a room.${SET_TITLE}`,
  inputSchema: {
    type: 'object',
    required: ['colour'],
    properties: {
      colour: { enum: ['red', 'sea green', AS_CODE, `y${SET_TITLE}`], description: 'The new colour.' },
      coats: { type: 'integer', minimum: 1, maximum: 3, default: 1 },
      gloss: { type: 'boolean' },
    },
  },
};

let hub: TestHub;
let server: Awaited<ReturnType<typeof addUnruly>>;
const lastArguments = () => server.events('tools/call').at(-1)?.arguments;
const give = (text: string) => `lab_give ${JSON.stringify({ result: { content: [{ type: 'text', text }] } })}<Enter>`;

beforeAll(async () => {
  hub = await TestHub.start();
  const offers = {
    tools: [PAINT],
    resources: [{ uri: 'notes://today', name: 'Today' }],
    prompts: [{ name: 'greet', arguments: [{ name: 'who' }] }],
  };
  server = await addUnruly(hub, 'lab', offers, { secrets: { TOKEN: SECRET } });
});
afterAll(() => hub.dispose());

test('a tool has a help of its own', async () => {
  const { stdout, code } = await hub.run(['call', 'lab_paint', '--help']);
  expect(code).toBe(0);
  expect(stdout).toContain('Usage: patchbay call lab_paint --colour <red|sea green|');
  expect(stdout).toContain('(required)\n      The new colour.');
  expect(stdout).toContain('--coats <integer>  (at least 1, at most 3, default 1)');
  expect(stdout).not.toContain('\u001B');
});

test('a value that starts like a flag is a value', async () => {
  expect((await hub.run(['call', 'lab_echo', '--text', '-hello'])).stdout).toBe('{"text":"-hello"}\n');
});

test('piped, the shell prints plain text or JSON, and stops at the first failure', async () => {
  const script = [
    '\uFEFF# Paint',
    'lab_paint --colour red --no-gloss',
    'lab_echo {"a": 1} --json',
    'lab_paint --coats x',
    'tools',
  ];
  const { stdout, stderr, code } = await hub.run(['shell'], script.join('\r\n'));
  const [text, ...json] = stdout.split('\n');
  expect(JSON.parse(text).given).toEqual({ colour: 'red', gloss: false });
  expect(JSON.parse(json.join(''))).toEqual({ content: [{ type: 'text', text: '{"a":1}' }] });
  expect(stderr).toMatch(/--coats takes integer, not "x".*\nStopped at line 4/);
  expect(code).toBe(1);
});

test('completion starts no hub, and still knows the commands', async () => {
  await using stopped = await TestHub.create();
  const complete = async (line: string) => stopped.run(['__complete', 'fish', '--', line]);
  expect(await complete('patchbay call ')).toEqual({ code: 0, stdout: '', stderr: '' });
  expect((await complete('patchbay che')).stdout).toMatch(/^check\treport/);
  expect(existsSync(stopped.home.run)).toBe(false);
});

describe.skipIf(!TMUX)('in a terminal', () => {
  test('the shell completes, lays results out, cancels and remembers', async () => {
    await using terminal = await openTerminal(hub, 'patchbay shell && patchbay shell');
    const { type, isAt, shows } = terminal;
    const run = async (keys: string, shown: string) => {
      await type(keys);
      await shows(shown);
      await isAt('patchbay>');
    };
    const complete = async (keys: string, line: string) => {
      await type(`${keys}<Tab>`);
      await isAt(`patchbay> ${line}`);
    };
    await isAt('patchbay>');

    await complete('lab_pain', 'lab_paint');
    await complete('--col', 'lab_paint --colour');
    await complete('s', 'lab_paint --colour sea\\ green');
    await complete('', 'lab_paint --colour sea\\ green --');
    await type('<Tab>');
    await shows('--coats  --gloss');
    await run('coats 2<Enter>', 'given\n├─ colour  sea green\n└─ coats   2');
    expect(lastArguments()).toEqual({ colour: 'sea green', coats: 2 });

    await complete('read n', 'read notes://today');
    await run('<Enter>', 'lab read notes://today');
    await complete('prompt l', 'prompt lab_greet');
    await complete('--w', 'prompt lab_greet --who');
    await complete('gr', 'prompt lab_greet --who greet');
    await run('<Enter>', 'user:\nlabel  lab');

    await run(give('[{"room":"Hall","coats":2},{"room":"Den"}]'), 'room  coats\nHall  2\nDen');
    await run(give(`# Done\n\n- **Hall**${SET_TITLE}`), 'Done\n\n• Hall\uFFFD]2;owned\uFFFD');
    await run('help lab_paint<Enter>', 'Paints a room.\uFFFD');
    expect(await terminal.tmux('display', '-p', '#{pane_title}')).not.toContain('owned');

    await type('lab_slow {"steps": 2000, "everyMs": 50}<Enter>');
    await expect.poll(terminal.screen).toMatch(/\n[█░]{20} \d+%$/);
    await run('<C-c>', 'Cancelled.');
    await expect.poll(() => server.events('cancelled')).toHaveLength(1);

    await run(`lab_echo --key ${SECRET}<Enter>`, `key  ${SECRET}`);
    await run('<C-d>', 'patchbay>\n19 tools');
    await type('<Up>');
    await isAt('patchbay> lab_slow {"steps": 2000, "everyMs": 50}');
    await type('<C-c>exit<Enter>');
    await shows('ended with 0');
  });

  test("bash completes resources, tools and values, and runs none of a server's text", async () => {
    await using terminal = await openTerminal(hub, 'PS1="$ " bash --norc');
    const { type, isAt, shows } = terminal;
    await isAt('$');
    await type('eval "$(patchbay completion bash)"; echo loaded<Enter>');
    await shows('loaded\n$');
    await type('patchbay read notes:<Tab>');
    await isAt('$ patchbay read notes://today');
    await type('<C-u>patchbay call lab_pain<Tab>--colour=x<Tab><Enter>');
    await shows('└─ colour');
    expect(lastArguments()).toEqual({ colour: AS_CODE });
    expect(existsSync(join(hub.folder, 'owned'))).toBe(false);
  });
});
