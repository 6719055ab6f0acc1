import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, vi } from 'vitest';
import { ChangeLog } from '../../app/clients/change-log.ts';
import { Clients } from '../../app/clients/clients.ts';
import { homeAt } from '../../app/home/home.ts';
import { scratchFolder } from '../support/scratch.ts';

let scratch: ReturnType<typeof scratchFolder>;

/** Gives each test of the file an empty home folder. */
export function useScratchMachine(): void {
  beforeEach(() => {
    scratch = scratchFolder();
  });
  afterEach(() => {
    vi.restoreAllMocks();
    scratch.remove();
  });
}

export const CLAUDE = 'claude_desktop_config.json';
export const PLAIN = '{\n  "mcpServers": {\n    "café": { "command": "brew", "args": [ "☕" ] }\n  }\n}\n';
export const posix = process.platform !== 'win32';

export const at = (path = '') => join(scratch.path, path);
export const read = (path) => readFileSync(path, 'utf8');
export const entryOf = (id) => ({ command: '/opt/pb/launch', args: ['connect', '--client', id] });
export const entryIn = (path) => JSON.parse(read(path)).mcpServers.patchbay;
export const statusOf = async (clients, id, scope?) => (await clients.list(scope)).find((status) => status.id === id);
export const cursorFile = (content) => put('.cursor/mcp.json', content);

export function put(path, content) {
  mkdirSync(dirname(at(path)), { recursive: true });
  writeFileSync(at(path), content);
  return at(path);
}

export function clientsOn(platform = 'linux', { env = {}, entryFor = entryOf } = {}) {
  const home = homeAt(at('.patchbay'));
  mkdirSync(home.root, { recursive: true });
  return new Clients({
    home,
    clientChanges: new ChangeLog(home.clientChanges),
    machineFor: async () => ({ platform, homeFolder: at(), env }),
    entryFor,
  });
}
