import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/**
 * The path of a program that a test runs as a real peer, or undefined when the test should skip.
 * Under CI nothing may skip, so a missing program throws.
 */
export function findProgram(choices: string | string[], debianPackage?: string): string | undefined {
  const names = [choices].flat();
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
  if (found) return found;
  const advice = `${names[0]} is missing. Install the package "${debianPackage ?? names[0]}" to run the tests that need it.`;
  if (process.env.CI === 'true') throw new Error(advice);
  console.warn(advice);
  return undefined;
}
