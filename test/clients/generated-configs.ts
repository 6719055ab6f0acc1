// Configs as people write them. Comments that no edit of a server may lose are marked with §.
import * as fc from 'fast-check';

const NAMES = ['notes', 'a.b', 'two words', 'é', 'patchbay2'];
const names = fc.shuffledSubarray(NAMES, { maxLength: 3 });
const any = (...choices) => fc.constantFrom(...choices);
const some = (...choices) => fc.shuffledSubarray(choices);
const gap = any([], [], [''], ['# § [x]: "'], ['', '# § patchbay:', '']);

/** Joins nested lists of lines, with either line end and any ending. */
const asFile = (lines) =>
  fc
    .tuple(lines, any('\n', '\r\n'), any('', '\n', '\n\n'))
    .map(([parts, lineEnd, ending]) => (parts.flat(9).join('\n') + ending).replaceAll('\n', lineEnd));
const forEachName = (server) =>
  names.chain((list) => fc.tuple(...list.map((name) => server(JSON.stringify(name), name))));

export const jsonConfigs = fc
  .tuple(
    any('  ', '\t', '    '),
    names,
    any('', ','),
    any([], ['// § "mcpServers": {']),
    any('map', 'map', 'absent', 'null'),
  )
  .chain(([step, list, comma, comment, form]) => {
    const servers = list.map(
      (name, index) =>
        `${step}${step}"${name}": { "command": "a // b", "args": [1.0] }${index < list.length - 1 ? ',' : comma} /* § */`,
    );
    const map = {
      map: [`${step}"mcpServers": {`, servers, `${step}},`],
      null: [`${step}"mcpServers": null,`],
      absent: [],
    }[form];
    return asFile(fc.constant([comment, '{', map, comment, `${step}"zoom": 1e2${comma}`, '}']));
  });

const tomlTop = some(
  'model = "big" # §',
  'text = """\n[mcp_servers.patchbay]\n"""',
  'id = 12345678901234567890',
  'when = 2020-01-02',
  'list = [\n  { a = 1 }, # §\n]',
);
const tomlOthers = some('[projects."/a b"] # §\ntrust = true', "[[hooks]]\nrun = 'C:\\x'", '[empty]');
const tomlTables = forEachName((key) =>
  fc.tuple(
    gap,
    any(`[mcp_servers.${key}]`, `  [ "mcp_servers" . ${key} ] # own`),
    some('command = "x"', '  args = [\n "a", # own\n]'),
    any([], [`[mcp_servers.${key}.env]\nA = "#1"`]),
    gap,
  ),
);
const tomlPairs = (prefix) =>
  forEachName((key) =>
    fc.tuple(
      gap,
      any(`${prefix}${key} = { command = "x" }`, `${prefix}${key}.command = "x"\n${prefix}${key}.env.A = "1"`),
    ),
  );
const tomlInline = names.map(
  (list) => `mcp_servers = {${list.map((name) => ` "${name}" = { command = "x" }`).join(',')} } # §`,
);

export const tomlConfigs = asFile(
  fc.oneof(
    fc.tuple(tomlTop, gap, tomlTables, tomlOthers, gap),
    fc.tuple(tomlTop, fc.constant('[mcp_servers]'), tomlPairs(''), tomlOthers, gap),
    fc.tuple(tomlPairs('mcp_servers.'), tomlTop, tomlOthers, gap),
    fc.tuple(tomlTop, tomlInline, tomlOthers, gap),
  ),
);

const YAML_ENDINGS = [
  'args:\n- a\n- b  # own',
  'args: [a,\n  b]',
  'text: |\n  # a\n\n  b',
  'text: |+\n  a\n',
  'text: >-\n  a\n  b',
  'text: a\n  b',
  'empty:',
  'empty: # own',
  'envs:\n  A: "no"',
  'args:\n  - {}\n  -',
  'tagged: !!str 1',
];
const yamlBlock = any(2, 4).chain((width) => {
  const indented = (text, depth) => text.replace(/^(?=.)/gm, ' '.repeat(width * depth));
  const server = (quoted, name) =>
    fc
      .tuple(gap, any(quoted, name), any(...YAML_ENDINGS), any([], [indented('# § timeout: 3', 2)]))
      .map(([before, key, ending, after]) => [
        before,
        indented(`${key}:`, 1),
        indented(`cmd: x\n${ending}`, 2),
        /[|>]/.test(ending) ? [] : after,
      ]);
  return fc.tuple(any('extensions:', '"extensions":  # §'), forEachName(server));
});
const yamlFlow = fc
  .tuple(names, any('', ','))
  .map(
    ([list, comma]) =>
      `extensions: {${list.map((name) => `${name}: {cmd: x}`).join(', ')}${list.length > 0 ? comma : ''}} # §`,
  );

export const yamlConfigs = asFile(
  fc.tuple(
    any([], ['---'], ['# §']),
    some('MODEL: big # §', 'base: &base {a: 1}\ncopy: *base'),
    fc.oneof(yamlBlock, yamlBlock, yamlBlock, yamlFlow, any([], 'extensions: null # §', 'extensions: ~')),
    gap,
    some('MODE: "on"', 'list:\n- a'),
    gap,
  ),
);
