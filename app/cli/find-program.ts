import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { placesOnPath } from '../clients/machine.ts';

/** Where this terminal would find a command. The hub's PATH lacks what was added here, such as a virtual environment. */
export function findProgram(name: string): string | undefined {
  return placesOnPath({ platform: process.platform, homeFolder: homedir(), env: process.env }, name).find(existsSync);
}
