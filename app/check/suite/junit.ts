import type { Outcome } from './run-suite.ts';

/** XML 1.0 cannot hold these, not even as references. */
const NOT_XML = /[^\P{Cc}\t\n\r]|\p{Cs}|[\uFFFE\uFFFF]/gu;

export function junit(suite: string, outcomes: Outcome[]): string {
  const counted = (wanted: Outcome['status']): number => outcomes.filter(({ status }) => status === wanted).length;
  const totals = attributes({
    name: suite,
    tests: outcomes.length,
    failures: counted('failed'),
    errors: counted('error'),
    time: outcomes.reduce((sum, { durationMs }) => sum + durationMs, 0) / 1000,
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals}>`,
    ...outcomes.flatMap(testCase).map((line) => `    ${line}`),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}

function testCase({ name, tool, status, problems, warnings, durationMs }: Outcome): string[] {
  const tag = status === 'error' ? 'error' : 'failure';
  const [message] = problems;
  return [
    `<testcase ${attributes({ name, classname: tool, time: durationMs / 1000 })}>`,
    ...(message ? [`  <${tag} ${attributes({ message })}>${escaped(problems.join('\n'))}</${tag}>`] : []),
    ...(warnings.length > 0 ? [`  <system-out>${escaped(warnings.join('\n'))}</system-out>`] : []),
    '</testcase>',
  ];
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}="${escaped(String(value))}"`)
    .join(' ');
}

function escaped(text: string): string {
  return text.replace(NOT_XML, '\uFFFD').replace(/[<>&"\t\n\r]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
