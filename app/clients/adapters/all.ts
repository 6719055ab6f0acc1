import type { ClientAdapter } from './adapter.ts';
import { claudeDesktop } from './claude-desktop.ts';
import { cursor } from './cursor.ts';

export const adapters: readonly ClientAdapter[] = [claudeDesktop, cursor];
