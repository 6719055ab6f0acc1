import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { parseJsonc, writeText } from '../../../servers/kit/files/json-file.ts';
import type { SavedRequest } from '../../activity/saved-requests.ts';
import type { Expectations } from '../../check/suite/expectations.ts';
import type { Outcome } from '../../check/suite/run-suite.ts';
import { messageOf, UserError } from '../../errors.ts';
import { describeExpectations, describeOutcome, describeReport } from '../describe-checks.ts';
import { collect } from '../flags.ts';
import { api } from '../hub-api.ts';
import { isJson, print, quoted } from '../output.ts';
import { hubLost } from '../request.ts';
import { ProgressLine } from '../show/progress-line.ts';

const SHARED_FILE = 0o644;

export function addCheckCommands(program: Command): void {
  program
    .command('check <server>')
    .description("report what clients would reject or cut of a server's tools; it calls none")
    .option('--client <id>', 'only for this client; repeat it for several', collect)
    .action(async (id: string, { client }: { client?: string[] }) => {
      const report = await api.checks.server.query({ id, clients: client });
      print(report, describeReport);
      if (!report.passed) process.exitCode = 1;
    });

  program
    .command('expect <name>')
    .description('make a saved request a test; with no option, it must only succeed')
    .option('--contains <text>', 'its text has this', collect)
    .option('--that <condition>', 'this holds for its data, such as "speed <= 4"', collect)
    .option('--data <json>', 'its data has these fields, with these values')
    .option('--error', 'the tool reports a failure')
    .option('--clear', 'it is no longer a test')
    .action(setExpectations);

  program
    .command('test [file]')
    .description('run the saved requests that have expectations, or a suite from a JSON or YAML file')
    .option('--only <name>', 'just this request; repeat it for several', collect)
    .option('--junit <file>', 'write the results as JUnit XML')
    .action(runSuite);

  program
    .command('export-tests <file>')
    .description('write the saved requests that have expectations as a suite, in JSON or YAML')
    .option('--force', 'replace the file if it exists')
    .action(async (file: string, { force }: { force?: boolean }) => {
      if (!force && existsSync(file))
        throw new UserError('FILE_EXISTS', `${file} exists.`, 'Add --force to replace it.');
      save(file, await api.checks.writeSuite.query({ name: file }));
      print({ file: resolve(file) }, () => `Written. Run it with: patchbay test ${quoted(file)}`);
    });
}

async function setExpectations(
  name: string,
  { clear, error, contains, that, data }: Omit<Expectations, 'data'> & { data?: string; clear?: boolean },
): Promise<void> {
  const badData = (problem: string): Error =>
    new UserError('BAD_ARGUMENT', `--data${problem}.`, `Write it like '{"speed": 4}'.`);
  const fields = data === undefined ? undefined : (parseJsonc(data, badData) as Expectations['data']);
  const saved = await api.checks.expect.mutate({
    name,
    expect: clear ? null : { error, contains, that, data: fields },
  });
  print(saved, ({ expect }) =>
    expect
      ? `"${name}" expects ${describeExpectations(expect)}. Run "patchbay test".`
      : `"${name}" is no longer a test.`,
  );
}

async function runSuite(file: string | undefined, { only, junit }: { only?: string[]; junit?: string }): Promise<void> {
  if (junit !== undefined && file !== undefined && resolve(junit) === resolve(file))
    throw new UserError('BAD_ARGUMENT', '--junit names the suite itself.', 'Give another file for the results.');
  const requests = chosen(await (file === undefined ? api.checks.savedSuite.query() : read(file)), only);
  const suite = file === undefined ? 'Saved requests' : basename(file);
  const { outcomes, xml } = await follow(suite, requests);
  if (junit !== undefined) save(junit, xml);
  const passes = outcomes.filter(({ status }) => status === 'passed').length;
  const passed = passes === requests.length;
  print({ suite, passed, tests: outcomes }, () => `\n${passes} of ${requests.length} passed.`);
  if (!passed) process.exitCode = 1;
}

/** Prints each outcome as it comes. */
async function follow(suite: string, requests: SavedRequest[]): Promise<{ outcomes: Outcome[]; xml: string }> {
  const outcomes: Outcome[] = [];
  const progress = new ProgressLine();
  try {
    for await (const event of await api.checks.run.mutate({ client: 'cli', suite, requests })) {
      if (event.type === 'done') return { outcomes, xml: event.junit };
      if (event.type === 'progress') progress.show(event.progress);
      else {
        progress.clear();
        outcomes.push(event.outcome);
        if (!isJson()) print(event.outcome, describeOutcome);
      }
    }
  } catch (error) {
    if (messageOf(error) !== 'aborted') throw error;
  }
  throw hubLost();
}

function chosen(requests: SavedRequest[], only: string[] | undefined): SavedRequest[] {
  const names = requests.map(({ name }) => name);
  const unknown = only?.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new UserError('UNKNOWN_REQUEST', `There is no test "${unknown}".`, `Choose from: ${names.join(', ')}.`);
  return requests.filter(({ name }) => only?.includes(name) ?? true);
}

function read(file: string): Promise<SavedRequest[]> {
  try {
    return api.checks.readSuite.query({ name: file, base64: readFileSync(file, 'base64') });
  } catch (error) {
    throw new UserError('FILE_UNREADABLE', `${file} cannot be read: ${messageOf(error)}.`, 'Check its path.');
  }
}

function save(file: string, text: string): void {
  mkdirSync(dirname(resolve(file)), { recursive: true });
  writeText(file, text, SHARED_FILE);
}
