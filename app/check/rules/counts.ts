import { inServer, type Level, type Rule } from './rule.ts';

const TOOL_LIMITS: { client: string; most: number; level: Level }[] = [
  { client: 'vscode', most: 128, level: 'rejected' },
  { client: 'gemini', most: 512, level: 'rejected' },
  { client: 'cursor', most: 40, level: 'cut' },
  { client: 'windsurf', most: 100, level: 'cut' },
];

export const COUNT_RULES: Rule[] = TOOL_LIMITS.map(({ client, most, level }) => ({
  id: 'tool-count',
  level,
  clients: [client],
  problem: `The server has more than the ${most} tools that the client takes from all servers together.`,
  fix: 'Merge tools that do nearly the same, or split the server.',
  find: inServer(({ tools }) => tools.length > most && `${tools.length} tools`),
}));
