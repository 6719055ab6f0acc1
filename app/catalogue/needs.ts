import { execFile } from 'node:child_process';
import { homedir } from 'node:os';
import { isAbsolute } from 'node:path';
import { promisify } from 'node:util';
import { existing, placesOnPath } from '../clients/machine.ts';
import { howToGet } from '../upstream/processes/how-to-get.ts';
import { searchPath } from '../upstream/processes/search-path.ts';
import { ignore } from '../waiting.ts';
import type { Need } from './offer.ts';

/** A program that this computer lacks, and how to get it. */
export interface Lack {
  program: string;
  reason: string;
  nextStep: string;
}

/** Looks where a server's start would, and afresh each time, since the person may just have installed it. */
export async function lackOf(need: Need | undefined): Promise<Lack | null> {
  if (!need) return null;
  const { program, node } = need;
  if (!(await locate(program))) {
    const reason = `The command "${program}" is needed, and is not on this computer.`;
    return { program, reason, nextStep: need.howToGet ?? howToGet(program) };
  }
  const found = node && (await nodeVersion());
  if (!found || found.localeCompare(node, 'en', { numeric: true }) >= 0) return null;
  return {
    program: `Node.js ${node}`,
    reason: `It needs Node.js ${node} or later, and this computer has ${found}.`,
    nextStep: 'Install a newer one from nodejs.org, then restart Patchbay.',
  };
}

export async function locate(program: string): Promise<string | undefined> {
  const machine = { platform: process.platform, homeFolder: homedir(), env: { PATH: await searchPath() } };
  const places = isAbsolute(program) ? [program] : placesOnPath(machine, program.replace(/\.(?:exe|cmd)$/i, ''));
  return (await existing(places))[0];
}

async function nodeVersion(): Promise<string | undefined> {
  const node = await locate('node');
  const printed = node && (await promisify(execFile)(node, ['--version'], { timeout: 5000 }).catch(ignore));
  return printed ? /\d+\.\d+\.\d+/.exec(printed.stdout)?.[0] : undefined;
}
