import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { writeText } from '../../../servers/kit/files/json-file.ts';
import type { Diagnosis } from '../../doctor/doctor.ts';
import { describeFindings } from '../../doctor/report.ts';
import { UserError } from '../../errors.ts';
import { atMost } from '../../waiting.ts';
import { api } from '../hub-api.ts';
import { count, print } from '../output.ts';
import { thisTerminal } from '../terminal.ts';
import { home, installation } from '../this-process.ts';

/** Longer than a start may take. */
const ANSWER_MS = 40_000;

export async function doctor(options: { report?: string }): Promise<void> {
  const { healthy, findings, report } = await diagnose();
  const path = save(report, options.report);
  const counted = (status: string): string => count(findings.filter((each) => each.status === status).length, status);
  print(
    { healthy, findings, report: path },
    () =>
      `${describeFindings(findings)}\n\n${counted('failure')} and ${counted('warning')}. A report without secrets is in ${path}`,
  );
  if (!healthy) process.exitCode = 1;
}

async function diagnose(): Promise<Diagnosis> {
  try {
    if (!(await atMost(ANSWER_MS, api.hub.state.query())))
      throw new UserError(
        'HUB_STUCK',
        'The hub is running, but does not answer.',
        'End its process, and start it again.',
      );
    return await api.monitoring.doctor.mutate({ terminal: thisTerminal() });
  } catch (error) {
    const { examineStopped } = await import('../../doctor/doctor.ts');
    const { cause } = error as Error;
    return examineStopped(home, installation, cause instanceof UserError ? cause : error);
  }
}

function save(report: string, chosen: string | undefined): string {
  const write = (path: string): string => {
    writeText(path, report);
    return path;
  };
  if (chosen !== undefined) return write(resolve(chosen));
  try {
    return write(home.doctorReport);
  } catch {
    // The home may be the very thing that is broken.
    return write(join(mkdtempSync(join(tmpdir(), 'patchbay-')), basename(home.doctorReport)));
  }
}
