import { join } from 'node:path';
import { appPlaces, folderFrom, type Machine } from '../machine.ts';
import { type ClientAdapter, configFiles } from './adapter.ts';

export const claudeCode: ClientAdapter = {
  id: 'claude-code',
  name: 'Claude Code',
  syntax: 'json',
  rejects: 'comments or trailing commas',
  restartHint: 'Start a new Claude Code session.',
  locate: async (machine) => ({
    files: configFiles([stateFile(machine)]),
    app: [...appPlaces(machine, { programs: ['claude'] }), join(machine.homeFolder, '.claude', 'local', 'claude')],
    settings: [stateFile(machine), join(machine.homeFolder, '.claude')],
  }),
  projectFiles: async (folder, machine) => [
    { path: stateFile(machine), maps: [['projects', folder, 'mcpServers']], use: 'import' },
    ...configFiles([join(folder, '.mcp.json')]),
  ],
  projectHint: "Claude Code asks you to approve a project's servers before it starts them.",
  entry: (command, args) => ({ launch: { type: 'stdio', command, args } }),
};

/** Servers in `~/.claude/settings.json` are ignored. */
function stateFile(machine: Machine): string {
  return join(folderFrom(machine, 'CLAUDE_CONFIG_DIR') ?? machine.homeFolder, '.claude.json');
}
