import * as fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  CLAUDE,
  clientsOn,
  cursorFile,
  entryIn,
  entryOf,
  PLAIN,
  put,
  read,
  statusOf,
  useScratchMachine,
} from './scratch-machine.ts';

useScratchMachine();

describe('files as people save them', () => {
  it.each([
    '',
    ' \r\n',
    'null',
    '{}',
    '// nothing yet',
    '{"zoom":1.50}',
    '{\n\t"mcpServers": null\n}',
    '{\n  "mcpServers": {\n  }\n}',
    '{ "mcpServers": { /* none */ } }',
    '{"mcpServers": {"a": {}}, "mcpServers": {"b": {},},} // twice',
  ])('gives %j back after an install, a repair and an uninstall', async (text) => {
    const file = cursorFile(text);
    await clientsOn('linux', { entryFor: (id) => ({ ...entryOf(id), command: '/old' }) }).install('cursor');
    await clientsOn().install('cursor');
    expect((await statusOf(clientsOn(), 'cursor')).state).toBe('installed');
    await clientsOn().uninstall('cursor');
    expect(read(file)).toBe(text);
  });

  it('keeps what changed between the install and the uninstall', async () => {
    const file = cursorFile('{"zoom":1}');
    await clientsOn().install('cursor');
    cursorFile(read(file).replace('"zoom":1', '"zoom":2'));
    await clientsOn().uninstall('cursor');
    expect(read(file)).toBe('{"zoom":2,"mcpServers":{}}');
  });

  it.each([
    ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
    ['UTF-16LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16BE without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ])('saves %s as plain UTF-8', async (_, encode) => {
    const file = cursorFile(encode(PLAIN));
    expect((await clientsOn().uninstall('cursor')).changed).toBe(false);
    const { files } = await clientsOn().install('cursor');
    expect(fs.readFileSync(files[0].backup)).toEqual(encode(PLAIN));
    const installed = read(file);
    expect(JSON.parse(installed).mcpServers.café.args).toEqual(['☕']);

    cursorFile(encode(installed));
    expect((await statusOf(clientsOn(), 'cursor')).state).toBe('needs-repair');
    await clientsOn().install('cursor');
    expect(read(file)).toBe(installed);
  });

  it.each(['// mine\n{}', '{"a":1,}'])('warns that Claude Desktop, unlike Cursor, rejects %j', async (text) => {
    put(`.config/Claude/${CLAUDE}`, text);
    cursorFile(text);
    expect((await clientsOn().install('claude-desktop')).notes[0]).toContain('cannot read such a file');
    expect((await statusOf(clientsOn(), 'claude-desktop')).problem).toContain('cannot read such a file');
    expect((await clientsOn().install('cursor')).notes).toHaveLength(1);
  });

  it.each([
    ['{\r\n"a": "cut of', 'line 2: a closing quote'],
    ['{\n"a": 1\n"b": 2}', 'line 3: a comma'],
    ['{\n"a": "C:\\Tools"}', 'line 2: a backslash'],
    ['{\n\u00a0"a": 1}', 'line 2: an invisible character'],
    ['```json\n{}\n```', 'line 1: a Markdown code fence'],
    ['{}\n{}', 'line 2: there is more text'],
    ['\n[]', 'line 2: the top level must be an object'],
    ['{\n\n"mcpServers": []}', 'line 3: "mcpServers" must be an object'],
    [Buffer.from('{\n"caf\xe9": 1}', 'latin1'), 'line 2: the text is not valid UTF-8'],
    [Buffer.from(`{"a":${'['.repeat(50_000)}`), 'line 1: values are nested'],
  ])('never writes bad file %#, and names the line', async (content, message) => {
    const file = cursorFile(content);
    await expect(clientsOn().install('cursor')).rejects.toThrow(`${file}, ${message}`);
    await expect(clientsOn().uninstall('cursor')).rejects.toThrow(`${file}, ${message}`);
    expect(fs.readFileSync(file).equals(Buffer.from(content))).toBe(true);
    expect((await clientsOn().list()).slice(0, 2)).toMatchObject([
      { state: 'not-installed' },
      { state: 'unreadable', problem: expect.stringContaining(message) },
    ]);
  });

  it('refuses a file past the limit, and a folder in its place', async () => {
    const file = cursorFile('');
    fs.truncateSync(file, 128 * 1024 * 1024 + 1);
    await expect(clientsOn().install('cursor')).rejects.toThrow('128 MiB');
    fs.rmSync(file);
    fs.mkdirSync(file);
    await expect(clientsOn().install('cursor')).rejects.toThrow('is not a regular file');
  });
});

describe('an entry that is already there', () => {
  const withOurs = (entry) => cursorFile(`{"mcpServers": {"patchbay": ${entry}}}`);

  it("is repaired around a person's additions", async () => {
    const args = '"args": ["connect", "--client", "cursor"], /* slow laptop */ "timeout": 9e1';
    const file = withOurs(`{"command": "/old", ${args}, "env": {"PATCHBAY_HOME": "/gone", "LANG": "de"}}`);
    const clients = clientsOn('linux', { entryFor: (id) => ({ ...entryOf(id), env: { ELECTRON_RUN_AS_NODE: '1' } }) });
    expect((await statusOf(clients, 'cursor')).state).toBe('needs-repair');
    await clients.install('cursor');
    expect(read(file)).toContain(
      `{"command": "/opt/pb/launch", ${args}, "env": { "LANG": "de", "ELECTRON_RUN_AS_NODE": "1"}}`,
    );
    expect((await statusOf(clients, 'cursor')).state).toBe('installed');
  });

  it.each(['null', '"x"', '{}', '{"env": 3, "args": "connect"}'])('is rebuilt from %s', async (entry) => {
    const file = withOurs(entry);
    await clientsOn().install('cursor');
    expect(entryIn(file)).toEqual(entryOf('cursor'));
  });

  it('is never uninstalled, and replaced only with a note, when it is another server', async () => {
    const file = withOurs('{"type": "http", "url": "https://synth.example/mcp"}');
    expect((await statusOf(clientsOn(), 'cursor')).problem).toContain('Another server');
    expect(await clientsOn().uninstall('cursor')).toMatchObject({ changed: false, notes: [expect.any(String)] });
    expect((await clientsOn().install('cursor')).notes[0]).toContain('takes its place');
    expect(entryIn(file)).toEqual(entryOf('cursor'));
  });

  it('leaves no duplicate behind', async () => {
    const ours = `"patchbay":${JSON.stringify(entryOf('cursor'))}`;
    const file = cursorFile(`{"mcpServers":{${ours},"a":{},${ours}}}`);
    await clientsOn().uninstall('cursor');
    expect(read(file)).toBe('{"mcpServers":{"a":{}}}');
  });
});
