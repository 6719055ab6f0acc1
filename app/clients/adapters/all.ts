import { UserError } from '../../errors.ts';
import type { ClientAdapter } from './adapter.ts';
import { claudeCode } from './claude-code.ts';
import { claudeDesktop } from './claude-desktop.ts';
import { cline } from './cline.ts';
import { codex } from './codex.ts';
import { cursor } from './cursor.ts';
import { gemini } from './gemini.ts';
import { goose } from './goose.ts';
import { lmStudio } from './lm-studio.ts';
import { opencode } from './opencode.ts';
import { vscode } from './vscode.ts';
import { windsurf } from './windsurf.ts';
import { zed } from './zed.ts';

export const adapters: readonly ClientAdapter[] = [
  claudeDesktop,
  cursor,
  vscode,
  claudeCode,
  windsurf,
  cline,
  codex,
  gemini,
  zed,
  goose,
  lmStudio,
  opencode,
];

export function adapterFor(id: string): ClientAdapter {
  const client = adapters.find((adapter) => adapter.id === id);
  if (client) return client;
  const known = adapters.map((adapter) => adapter.id).join(', ');
  throw new UserError('UNKNOWN_CLIENT', `There is no client with the id "${id}".`, `Use one of: ${known}.`);
}
