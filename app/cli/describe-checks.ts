import type { CheckReport, Finding } from '../check/check-definitions.ts';
import type { Expectations } from '../check/suite/expectations.ts';
import type { Outcome } from '../check/suite/run-suite.ts';
import { count, oneLine } from './output.ts';

const MOST_PLACES = 20;
const PLACES_OF_A_NOTE = 2;
const DEAREST_TOOLS = 3;
const HEADINGS = { rejected: 'REJECTED', cut: 'CUT', missing: 'MISSING', note: 'Note' };
const STATUSES = { passed: 'ok   ', failed: 'FAIL ', error: 'ERROR' };

export function describeReport({ server, passed, findings, notes, tools, estimatedTokens }: CheckReport): string {
  const dearest = tools.slice(0, DEAREST_TOOLS).map((tool) => `${oneLine(tool.name)} ${tool.estimatedTokens}`);
  const cost = `${count(tools.length, 'tool')}, about ${estimatedTokens.toLocaleString('en')} tokens in each request to a model.`;
  const verdict = !passed
    ? `Some clients would reject tools of "${server}" if they ran it themselves.`
    : findings.length > 0
      ? `No client would reject a tool of "${server}".`
      : `No faults in "${server}".`;
  return [
    ...findings.map((finding) => describeFinding(finding, MOST_PLACES)),
    ...notes.map((note) => describeFinding(note, PLACES_OF_A_NOTE)),
    `${cost}${dearest.length > 1 ? ` The largest: ${dearest.join(', ')}.` : ''}\n${verdict}`,
  ].join('\n\n');
}

function describeFinding(finding: Finding, most: number): string {
  const { places, fix } = finding;
  const listed = places.slice(0, most).map(({ tool, detail }) => oneLine([tool, detail].filter(Boolean).join(': ')));
  const more = places.length > most ? [`and ${places.length - most} more, shown with --json`] : [];
  return [heading(finding), ...[...listed, ...more].map((line) => `    ${line}`), `  ${fix}`].join('\n');
}

function heading({ level, clients, problem }: Finding): string {
  const names = clients.map(({ name }) => name).join(', ');
  return `${HEADINGS[level]}${names && ` ${level === 'note' ? 'for' : 'by'} ${names}`}: ${problem}`;
}

export function describeOutcome({ name, status, problems, warnings, durationMs }: Outcome): string {
  const details = [...problems, ...warnings].map((text) => `        ${oneLine(text)}`);
  return [`${STATUSES[status]} ${oneLine(name)} (${durationMs} ms)`, ...details].join('\n');
}

export function describeExpectations({ error, contains = [], that = [], data }: Expectations): string {
  return [
    error ? 'an error' : 'success',
    ...contains.map((text) => `text with ${JSON.stringify(text)}`),
    ...that,
    ...(data === undefined ? [] : [`data ${JSON.stringify(data)}`]),
  ].join('; ');
}
