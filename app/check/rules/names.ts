import { inEachTool, inServer, nameOf, type Rule } from './rule.ts';

/** The name that each client shows its model, and how long that may be. */
const NAME_LIMITS: { clients: string[]; most: number; rejects?: true; shown(server: string, tool: string): string }[] =
  [
    { clients: ['claude-desktop'], most: 64, rejects: true, shown: (_server, tool) => tool },
    { clients: ['claude-code'], most: 128, rejects: true, shown: (server, tool) => `mcp__${server}__${tool}` },
    { clients: ['cursor'], most: 60, shown: (server, tool) => server + tool },
    { clients: ['gemini'], most: 63, shown: (server, tool) => `mcp_${server}_${tool}` },
    { clients: ['vscode'], most: 64, shown: (server, tool) => `mcp_${server.slice(0, 13)}_${tool}` },
    { clients: ['cline'], most: 64, shown: (server, tool) => `${server}__${tool}` },
    { clients: ['codex'], most: 128, shown: (server, tool) => `mcp__${server}__${tool}` },
    // These publish no limit, so that of most model APIs is assumed.
    { clients: ['zed', 'goose', 'lm-studio'], most: 64, shown: (_server, tool) => tool },
  ];

const RESERVED_BY_CLAUDE_CODE = ['workspace', 'computer-use', 'claude-in-chrome'];

/** The tools whose names become equal through `normal`, each with its rivals. */
function sharingNames(normal: (name: string) => string, counts: (names: string[]) => boolean): Rule['find'] {
  return ({ tools }) =>
    [...Map.groupBy(tools.map(nameOf), normal).values()]
      .filter((names) => names.length > 1 && counts(names))
      .map(([tool = '', ...others]) => ({ tool, detail: `and ${others.join(', ')}` }));
}

export const NAME_RULES: Rule[] = [
  {
    id: 'name-missing',
    level: 'rejected',
    clients: [],
    problem: 'A tool has no name, so the whole list is refused.',
    fix: 'Give it a "name".',
    find: ({ tools }) =>
      tools.flatMap((tool, index) => (nameOf(tool) ? [] : { tool: null, detail: `tool ${index + 1}` })),
  },
  {
    id: 'name-twice',
    level: 'rejected',
    clients: [],
    problem: 'Two tools have the same name, so at most one can be called.',
    fix: 'Rename one.',
    find: sharingNames(String, ([name]) => name !== ''),
  },
  {
    id: 'name-characters',
    level: 'rejected',
    clients: ['claude-desktop'],
    problem: 'A name has characters other than letters, digits, "_" and "-". Other clients replace them.',
    fix: 'Use letters, digits and "_".',
    find: inEachTool((tool) => /[^\w-]/.test(nameOf(tool))),
  },
  {
    id: 'names-alike',
    level: 'cut',
    clients: ['cline', 'codex', 'opencode'],
    problem: 'Two names are the same once their punctuation is replaced.',
    fix: 'Make them differ in a letter or a digit.',
    find: sharingNames(
      (name) => name.replace(/\W/g, '_'),
      (names) => new Set(names).size > 1,
    ),
  },
  ...NAME_LIMITS.map(
    ({ clients, most, rejects, shown }): Rule => ({
      id: 'name-length',
      level: rejects ? 'rejected' : 'cut',
      clients,
      problem: `A name is longer than ${most} characters, with what the client puts in front of it.`,
      fix: "Shorten the tool's name, or the server's.",
      find: inEachTool((tool, server) => {
        const { length } = shown(server, nameOf(tool));
        return length > most && `${length} characters`;
      }),
    }),
  ),
  {
    id: 'name-hyphen',
    level: 'note',
    clients: ['codex'],
    problem: 'A "-" in a name becomes "_", so a description that names the tool no longer matches.',
    fix: 'Use "_".',
    find: inEachTool((tool) => nameOf(tool).includes('-')),
  },
  {
    id: 'server-name-reserved',
    level: 'note',
    clients: ['claude-code'],
    problem: "The server's name is reserved.",
    fix: 'Install it under another.',
    find: inServer(({ server }) => RESERVED_BY_CLAUDE_CODE.includes(server) && server),
  },
  {
    id: 'server-name-underscore',
    level: 'note',
    clients: ['gemini'],
    problem: 'Policy rules misread a "_" in the name of a server.',
    fix: 'Install it under a name with "-".',
    find: inServer(({ server }) => server.includes('_') && server),
  },
];
