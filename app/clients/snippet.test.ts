import * as fc from 'fast-check';
import { join } from 'shlex';
import { stringify as toToml } from 'smol-toml';
import { describe, expect, it } from 'vitest';
import { stringify as toYaml } from 'yaml';
import { UserError } from '../errors.ts';
import { parseSnippet, type Snippet } from './snippet.ts';

const RUNS = { seed: 20_262, numRuns: 300 };
const ENTRY = '{"command": "npx", "args": ["-y", "@acme/notes@2"]}';
const NOTES = { name: 'notes', enabled: true, type: 'command', command: 'npx', args: ['-y', '@acme/notes@2'], env: {} };
const URL = 'https://mcp.wiki.example/v1';

const parseEntry = (entry) => parseSnippet(JSON.stringify({ mcpServers: { x: entry } }));
const serverOf = (entry) => parseEntry(entry).servers[0];

it.each([
  `{"mcpServers": {"notes": ${ENTRY}}, "theme": "dark"}`,
  `{"inputs": [], "servers": {"notes": ${ENTRY}}}`,
  `{"mcp": {"servers": {"notes": ${ENTRY}}, "timeout": 5}}`,
  `{"mcp": {"excluded": []}, "mcpServers": {"notes": ${ENTRY}}}`,
  '{"mcp": {"notes": {"type": "local", "command": ["npx", "-y", "@acme/notes@2"]}}}',
  '{"context_servers": {"notes": {"command": {"path": "npx", "args": ["-y", "@acme/notes@2"]}}}}',
  `{"notes": {"transport": ${ENTRY}}}`,
  `{"notes": {"command": "old"}, "notes": ${ENTRY}}`,
  ENTRY,
  `"notes": ${ENTRY},`,
  `// add this\n"mcpServers": {"notes": ${ENTRY},} // and restart`,
  `\uFEFF{\r\n\u00a0\u00a0"notes": ${ENTRY}\r\n},`,
  `Run:\n\`\`\`sh\nnpm i\n\`\`\`\nThen add:\n  \`\`\`jsonc\n{"notes": ${ENTRY}}\n  \`\`\`\nDone.`,
  `\`\`\`json\n${ENTRY}`,
  `${ENTRY}\n\`\`\`\n`,
  `\`\`\`json ${ENTRY} \`\`\``,
  '# mine\n[mcp_servers.notes] # daily\ncommand = "npx"\nargs = ["-y", "@acme/notes@2"]',
  'Add:\n```toml\nmcp_servers.notes = { command = "npx", args = ["-y", "@acme/notes@2"] }\n```',
  '  extensions:\n    notes:\n      cmd: npx\n      args: [-y, "@acme/notes@2"]',
  'mcpServers:\n- name: notes\n  command: npx -y @acme/notes@2',
])('reads %j', (text) => {
  expect(parseSnippet(text)).toEqual({ servers: [NOTES], problems: [] });
});

it.each(['command', 'url', 'servers', 'mcp', '__proto__'])('reads a server named %s', (name) => {
  expect(parseSnippet(`{"${name}": ${ENTRY}}`).servers).toEqual([{ ...NOTES, name }]);
});

it.each([
  [{ name: 'Mine', command: 'x' }, 'Mine'],
  [{ url: URL }, 'wiki'],
  [{ url: 'http://127.0.0.1:9/mcp' }, 'server'],
  [{ command: 'docker run -i -e TOKEN images.example/tickets:1' }, 'tickets'],
  [{ command: 'node', args: ['C:\\code\\weather\\dist\\index.js'] }, 'weather'],
])('names the bare entry %j', (entry, name) => {
  expect(parseSnippet(JSON.stringify(entry)).servers[0].name).toBe(name);
});

it('reads every spelling of a remote server', () => {
  const types = [undefined, 'http', 'sse', 'streamable-http', 'streamableHttp', 'streamable_http', 'remote'];
  for (const key of ['url', 'serverUrl', 'httpUrl', 'uri']) {
    for (const fields of types.flatMap((type) => [{ type }, { transport: type }])) {
      const server = serverOf({ ...fields, [key]: URL, headers: { 'X-Team': 7 } });
      expect(server).toEqual({ name: 'x', enabled: true, type: 'url', url: URL, headers: { 'X-Team': '7' } });
    }
  }
});

it('keeps numbers as they are spelled, and carries over off switches', () => {
  const env = '{"ID": 123456789012345678901, "V": 1.10, "ON": true, "UNSET": null}';
  const { servers } = parseSnippet(
    `"a": {"command": "a", "env": ${env}, "cwd": "/srv", "disabled": true}, "b": {"cmd": "b", "enabled": false}`,
  );
  expect(servers).toMatchObject([{ enabled: false, cwd: '/srv' }, { enabled: false }]);
  expect(servers[0].env).toEqual({ ID: '123456789012345678901', V: '1.10', ON: 'true' });
});

describe('a whole command line', () => {
  it.each([
    [`npx -y files "/My Files" 'a b' c\\ d`, ['npx', '-y', 'files', '/My Files', 'a b', 'c d']],
    ['/usr/bin/node dist/index.js', ['/usr/bin/node', 'dist/index.js']],
    ['/opt/tool serve --root /srv', ['/opt/tool', 'serve', '--root', '/srv']],
    ['/opt/My\\ Tool/run -v', ['/opt/My Tool/run', '-v']],
    ['/Applications/My Big Tool.app/Contents/MacOS/mcp', ['/Applications/My Big Tool.app/Contents/MacOS/mcp']],
    ['C:\\Program Files (x86)\\My Tool\\my tool.exe', ['C:\\Program Files (x86)\\My Tool\\my tool.exe']],
    ['C:\\OneDrive - Work\\t.exe lib\\a.js', ['C:\\OneDrive - Work\\t.exe', 'lib\\a.js']],
    [
      '"C:\\Program Files\\t.exe" "D:\\My Notes\\" \\\\nas\\x',
      ['C:\\Program Files\\t.exe', 'D:\\My Notes\\', '\\\\nas\\x'],
    ],
    ["node C:\\Users\\O'Neil\\a.js", ['node', "C:\\Users\\O'Neil\\a.js"]],
  ])('splits %s', (line, [command, ...args]) => {
    expect(serverOf({ command: line })).toMatchObject({ command, args });
  });

  it('stays whole beside args', () => {
    expect(serverOf({ command: 'my tool', args: [8] })).toMatchObject({ command: 'my tool', args: ['8'] });
  });

  it('is split beside args if it holds a secret', () => {
    expect(serverOf({ command: 'run --token t', args: ['a'] })).toMatchObject({
      command: 'run',
      args: ['--token', 't', 'a'],
    });
  });

  it('can set variables', () => {
    expect(serverOf({ command: 'A=b=c run X=1' })).toMatchObject({ command: 'run', args: ['X=1'], env: { A: 'b=c' } });
  });
});

it.each([
  [null, 'must be an object'],
  [{ args: [] }, 'neither'],
  [{ command: ' ' }, 'names no program'],
  [{ command: 'a "b' }, 'never closed'],
  [{ command: 'cd x && run' }, 'needs a shell'],
  [{ command: 'a', args: [{}] }, 'each item of "args"'],
  [{ command: 'a', env: ['A=1'] }, '"env" must be an object'],
  [{ url: 'https://<your host>/mcp' }, 'no placeholder'],
  [{ url: 'file:///tmp/x' }, 'http://'],
  [{ type: 'ws', url: URL }, 'transport "ws"'],
])('reports the entry %j and reads the rest', (bad, cause) => {
  expect(parseSnippet(`{"bad": ${JSON.stringify(bad)}, "notes": ${ENTRY}}`)).toEqual({
    servers: [NOTES],
    problems: [expect.stringMatching(new RegExp(`^"bad" was skipped: .*${cause}`))],
  });
});

it.each([
  [{ timeout: 30_000 }, 'gemini', { timeoutSeconds: 30 }],
  [{ timeout: 3000 }, 'zed', { timeoutSeconds: 3000 }],
  [{ timeout: 60 }, undefined, { timeoutSeconds: 60 }],
  [{ timeout: 60_000 }, undefined, { timeoutSeconds: 60 }],
  [{ timeout: 'never' }, 'cline', undefined],
  [{ tool_timeout_sec: 7200, enabled_tools: [] }, 'codex', { timeoutSeconds: 7200, onlyTools: [] }],
  [{ excludeTools: ['a'], includeTools: ['b'] }, 'gemini', { disabledTools: ['a'], onlyTools: ['b'] }],
  [{ tools: ['*'], disabledTools: ['a'] }, 'vscode', { disabledTools: ['a'] }],
  [{ available_tools: [] }, 'goose', undefined],
])('carries over %j from %s', (fields, client, options) => {
  expect(parseSnippet(JSON.stringify({ command: 'a', ...fields }), client).servers[0].options).toEqual(options);
});

it("fills a header of Goose's from the entry's own variables", () => {
  expect(serverOf({ uri: URL, headers: { A: `a \${B}` }, envs: { B: 'b' } }).headers).toEqual({ A: 'a b' });
});

it('keeps the numbers of YAML as they are spelled, and follows its merges', () => {
  const text = 'shared: &env {V: 1.10}\nextensions:\n  a: {cmd: a, envs: {<<: *env, PIN: 0123}}';
  expect(parseSnippet(text).servers[0].env).toEqual({ V: '1.10', PIN: '0123' });
});

it.each([
  ['Add:\n```json\n{\n"a": {"command": "x"\n"args": []}}\n```', 'line 5: a comma is missing'],
  ['{\n“a”: {}}', 'line 2: this is not JSON'],
  ['"a": {\n"command": "x"', 'line 2: a closing } is missing'],
  ['npx notes', 'line 1'],
  ['[mcp_servers.a]\ncommand = "C:\\Users"', 'line 2'],
  ['extensions:\n  a: 1\n  a: 2', 'line 3: a key appears twice'],
  ['', 'lists no server'],
  ['{"mcpServers": null}', 'lists no server'],
])('refuses %j', (text, message) => {
  expect(() => parseSnippet(text)).toThrow(message);
});

describe('for any input', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a /*"\\`,}\n\u00a0é😀') });
  const pairs = fc.dictionary(fc.stringMatching(/^[A-Z_]{1,6}$/), text);
  const entry = fc.oneof(
    fc.record({ command: fc.constant('run'), args: fc.array(text), env: pairs }),
    fc.record({ url: fc.constant(URL), headers: pairs }),
  );
  const wrappers = fc.constantFrom(
    (json) => json,
    (json) => json.slice(1, -1),
    (json) => `{"mcp": {"servers": ${json}}}`,
    (json) => `Add:\r\n\`\`\`json\r\n/* " */ "mcpServers": ${json},\r\n\`\`\``,
  );

  it('every wrapping gives the same servers', async () => {
    const maps = fc.dictionary(fc.stringMatching(/^[A-Z][a-z.]{0,5}$/), entry, { minKeys: 1, maxKeys: 3 });
    const property = fc.property(maps, wrappers, fc.constantFrom(0, 2), (map, wrap, indent) => {
      const servers = Object.entries(map).map(([name, fields]) => ({
        name,
        enabled: true,
        type: fields.url ? 'url' : 'command',
        ...fields,
      }));
      expect(parseSnippet(wrap(JSON.stringify(map, null, indent)))).toEqual({ servers, problems: [] });
    });
    await fc.assert(property, RUNS);
  });

  it('JSON, TOML and YAML give the same servers', async () => {
    const maps = fc.dictionary(fc.stringMatching(/^[A-Z][a-z. ]{0,5}$/), entry, { minKeys: 1, maxKeys: 3 });
    const property = fc.property(maps, (map) => {
      const json = JSON.stringify({ mcp_servers: map });
      const toQuotedYaml = (value) =>
        toYaml(value, {
          blockQuote: false,
          defaultStringType: 'QUOTE_DOUBLE',
          defaultKeyType: 'PLAIN',
          doubleQuotedAsJSON: true,
        });
      for (const write of [toToml, toQuotedYaml])
        expect(parseSnippet(write(JSON.parse(json)))).toEqual(parseSnippet(json));
    });
    await fc.assert(property, { ...RUNS, numRuns: 100 });
  });

  it('a quoted command line gives its words back', async () => {
    const words = fc.array(fc.string({ unit: fc.constantFrom(...`ab -/$"'é`) }));
    const property = fc.property(words, (args) => {
      expect(serverOf({ command: join(['run', ...args]) }).args).toEqual(args);
    });
    await fc.assert(property, RUNS);
  });

  it('the only failure is a UserError', async () => {
    const keys = fc.constantFrom('command', 'args', 'env', 'url', 'type', 'transport', 'enabled', 'mcp', 'toString');
    const json = fc.object({ key: keys, maxDepth: 2 }).map((value) => JSON.stringify(value));
    const property = fc.property(
      fc.oneof(
        json,
        fc.json(),
        text,
        json.map((each) => toYaml(JSON.parse(each))),
      ),
      (input) => {
        let snippet: Snippet;
        try {
          snippet = parseSnippet(input);
        } catch (error) {
          expect(error).toBeInstanceOf(UserError);
          return;
        }
        expect(snippet.servers.length + snippet.problems.length).toBeGreaterThan(0);
      },
    );
    await fc.assert(property, { ...RUNS, numRuns: 800 });
  });
});
