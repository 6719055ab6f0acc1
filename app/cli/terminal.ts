import { homedir } from 'node:os';
import type { Terminal } from '../clients/machine.ts';

/** Sent with requests about clients, so that they see the same files as this terminal does. */
export function thisTerminal(): Terminal {
  return { homeFolder: homedir(), env: { ...process.env } };
}
