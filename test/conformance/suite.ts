import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { ROOT } from '../support/hub.ts';
import { scratchFolder } from '../support/scratch.ts';

const PACKAGE = join(ROOT, 'node_modules/@modelcontextprotocol/conformance');
const LOOPBACK_ONLY = new URL('../support/loopback-only.js', import.meta.url).href;

/** These give the hub as little as 200 ms, which a busy machine can miss. One that fails is run again by itself. */
const TIMED_SCENARIOS = ['server-stateless', 'sse-retry'];
const MOST_RERUNS = 3;

export type Side = 'server' | 'client';

export interface Outcome {
  passed: number;
  /** The reason for each check that failed or warned, by its id. */
  problems: Record<string, string>;
}

/** The scenarios that count for a revision, as the suite lists them. */
export function requiredScenarios(side: Side, revision: string): string[] {
  const requirements = readFileSync(join(PACKAGE, 'requirements', `${revision}.yaml`), 'utf8');
  const section = new RegExp(`^${side}:\n((?:  - .+\n)+)`, 'm').exec(requirements)?.[1] ?? '';
  return section.match(/(?<=- ).+/g) ?? [];
}

/** Runs all that a revision requires. `expected` names, by scenario, the checks that are known to fail. */
export async function runSuite(
  side: Side,
  revision: string,
  target: string[],
  expected: Record<string, string[]> = {},
): Promise<Map<string, Outcome>> {
  const outcomes = await run([side, ...target, '--requirements', revision]);
  for (const name of TIMED_SCENARIOS) {
    const hasSurprise = () =>
      Object.keys(outcomes.get(name)?.problems ?? {}).some((id) => !expected[name]?.includes(id));
    for (let reruns = 0; reruns < MOST_RERUNS && hasSurprise(); reruns++) {
      outcomes.set(name, await runScenario(side, revision, target, name));
    }
  }
  return outcomes;
}

export async function runScenario(side: Side, revision: string, target: string[], name: string): Promise<Outcome> {
  return (await run([side, ...target, '--scenario', name, '--spec-version', revision])).get(name);
}

async function run(args: string[]): Promise<Map<string, Outcome>> {
  const results = scratchFolder();
  const program = ['--import', LOOPBACK_ONLY, join(PACKAGE, 'dist/index.js')];
  const suite = spawn(process.execPath, [...program, ...args, '--timeout', '120000', '--output-dir', results.path], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  try {
    // The exit code says less than the checks do: it is 0 for a warning, and for a scenario that checked nothing.
    const [stderr] = await Promise.all([text(suite.stderr), once(suite, 'exit')]);
    const files = globSync('**/checks.json', { cwd: results.path });
    if (files.length === 0) throw new Error(`The suite left no results: ${stderr}`);
    return new Map(files.map((file) => [scenarioOf(args[0], file), outcomeOf(join(results.path, file))]));
  } finally {
    results.remove();
  }
}

function scenarioOf(side: string, file: string): string {
  const name = dirname(file)
    .replaceAll('\\', '/')
    .replace(/-\d{4}-\d\d-\d\dT.*$/, '');
  return side === 'server' ? name.replace(/^server-/, '') : name;
}

function outcomeOf(path: string): Outcome {
  const checks = JSON.parse(readFileSync(path, 'utf8'));
  const problems = checks.filter(({ status }) => status === 'FAILURE' || status === 'WARNING');
  return {
    passed: checks.filter(({ status }) => status === 'SUCCESS').length,
    problems: Object.fromEntries(problems.map((check) => [check.id, check.errorMessage ?? check.description])),
  };
}
