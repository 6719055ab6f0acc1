import * as fc from 'fast-check';
import { parse as parseJsonc } from 'jsonc-parser';
import { parse as parseToml } from 'smol-toml';
import { describe, expect, it } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { editorFor } from '../../app/clients/editors/editors.ts';
import { jsonConfigs, tomlConfigs, yamlConfigs } from './generated-configs.ts';
import { clientsOn, entryOf, put, read, useScratchMachine } from './scratch-machine.ts';

useScratchMachine();

const seed = 20_265;
const words = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 12 }),
  fc.constantFrom('no', '1.0', 'C:\\a "b"', "it's #1: x", 'a\nb', ''),
);
const servers = fc
  .record({ command: words, args: fc.array(words, { maxLength: 2 }), env: fc.record({ 'A.b': words }) })
  .map((server) => structuredClone(server));
const comments = (text) => text.split('§').length;

describe.each([
  ['json', 'cursor', '.cursor/mcp.json', 'mcpServers', jsonConfigs, parseJsonc],
  [
    'toml',
    'codex',
    '.codex/config.toml',
    'mcp_servers',
    tomlConfigs,
    (text) => parseToml(text, { integersAsBigInt: 'asNeeded' }),
  ],
  ['yaml', 'goose', '.config/goose/config.yaml', 'extensions', yamlConfigs, parseYaml],
])('for any %s config', (syntax, id, path, map, configs, parse) => {
  /** What the file says, as its servers and the rest. */
  function meaning(text) {
    const { [map]: found, ...rest } = parse(text) ?? {};
    return { servers: { ...found }, rest };
  }

  it('an install adds only the entry, a second changes nothing, and an uninstall gives the same text', async () => {
    const property = fc.asyncProperty(configs, words, async (text, folder) => {
      const file = put(path, text);
      const command = `/${folder}/launch`;
      const clients = clientsOn('linux', { entryFor: () => ({ ...entryOf(id), command }) });
      await clients.install(id);
      const installed = read(file);
      const {
        servers: { patchbay, ...others },
        rest,
      } = meaning(installed);
      expect(patchbay.command ?? patchbay.cmd).toBe(command);
      expect({ servers: others, rest }).toEqual(meaning(text));
      expect(comments(installed)).toBe(comments(text));
      if (text.includes('\r\n')) expect(installed).not.toMatch(/[^\r]\n/);
      expect((await clients.install(id)).changed).toBe(false);
      await clients.uninstall(id);
      expect(read(file)).toBe(text);
    });
    await fc.assert(property, { seed, numRuns: 20 });
  });

  it('setting or removing any server, or a key in one, keeps all else', async () => {
    const editor = editorFor(syntax, path);
    const property = fc.property(
      configs,
      fc.constantFrom('notes', 'a.b', 'two words'),
      servers,
      (text, name, server) => {
        const before = meaning(text);
        const { [name]: old, ...others } = before.servers;
        const edits = [
          [editor.remove(text, [map, name]), others],
          [editor.set(text, [map, name], server), { ...others, [name]: server }],
          [editor.set(text, [map, name, 'args'], server.args), { ...others, [name]: { ...old, args: server.args } }],
          [
            editor.set(text, [map, name, 'env', 'B'], server.command),
            { ...others, [name]: { ...old, env: { ...old?.env, B: server.command } } },
          ],
        ];
        for (const [edited, expected] of edits) {
          expect(meaning(edited)).toEqual({ ...before, servers: expected });
          expect(comments(edited)).toBe(comments(text));
        }
      },
    );
    await fc.assert(property, { seed, numRuns: 80 });
  });
});

it.each([
  ['toml', 'a = 1\na = "hunter2"', 'f, line 2: '],
  ['toml', 'a = 1\nb = hunter2', 'f, line 2: '],
  ['toml', 'a = 1\nb =\u00a0"hunter2"', 'no-break space'],
  ['toml', '```toml\na = "hunter2"', 'f, line 1: a Markdown code fence'],
  ['yaml', '# mine\ra: hunter2', 'f, line 1: the line ends in CR alone'],
  ['yaml', 'a: 1\na: hunter2', 'f, line 2: a key appears twice'],
  ['yaml', 'a:\n\tb: hunter2', 'f, line 2: a tab'],
  ['yaml', 'a: 1\n---\nb: hunter2', 'f, line 2: a second document'],
  ['yaml', 'a: *hunter2', 'f, an alias has no anchor'],
  ['yaml', '- hunter2', 'f, line 1: the top level must be a map'],
  ['yaml', 'map: &all\n  a: hunter2\ncopy: *all\n', 'cannot edit safely'],
  ['yaml', 'base: &all\n  a: hunter2\nmap: *all\n', 'cannot edit safely'],
])('refuses the %s %j without quoting it', (syntax, text, message) => {
  const edit = () => editorFor(syntax, 'f').set(text, ['map', 'ours'], {});
  expect(edit).toThrow(message);
  expect(edit).not.toThrow('hunter2');
});
