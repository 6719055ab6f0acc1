import { homedir, release } from 'node:os';
import type { Home } from '../home/home.ts';
import { IDENTITY } from '../identity.ts';
import { readHubLog } from '../monitoring/read-hub-log.ts';
import type { Finding } from './finding.ts';

const LOG_LINES = 50;
const MARKS = { ok: 'ok  ', warning: 'WARN', failure: 'FAIL' };

export function describeFindings(findings: Finding[]): string {
  return findings
    .map(
      ({ status, subject, detail, nextStep }) =>
        `${MARKS[status]}  ${subject}: ${detail}${nextStep ? `\n      ${nextStep}` : ''}`,
    )
    .join('\n');
}

/** It leaves out the settings, the calls and servers' output, which could hold secrets that Patchbay does not know of. */
export function reportOf(findings: Finding[], home: Home): string {
  const lines = readHubLog(home, LOG_LINES).map(({ time, level, msg, stack }) => `${time} ${level} ${stack ?? msg}`);
  const text = [
    `Patchbay ${IDENTITY.version} on ${process.platform} ${release()} ${process.arch}, checked at ${new Date().toISOString()}`,
    describeFindings(findings),
    `The end of the hub's log:\n${lines.join('\n') || '(empty)'}\n`,
  ].join('\n\n');
  return homedir().length > 1 ? text.replaceAll(homedir(), '~') : text;
}
