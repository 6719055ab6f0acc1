import { z } from 'zod';
import { defineMachineTool, lineCount, type MachineContext } from './machine-tool.ts';
import { isoTime, linesOf, numberIn } from './parse.ts';
import { askSystemd, unitName, withType } from './systemd.ts';

const PRIORITIES = ['emerg', 'alert', 'crit', 'err', 'warning', 'notice', 'info', 'debug'];
const PRIORITY = `(?:[0-7]|${PRIORITIES.join('|')})`;

const Entries = z.object({
  entries: z
    .array(
      z.object({
        time: z.string(),
        priority: z.string().nullable(),
        unit: z.string().nullable(),
        program: z.string().nullable(),
        pid: z.number().nullable(),
        message: z.string(),
      }),
    )
    .describe('Oldest first. A field that an entry lacks is null.'),
});

export const getServiceLogs = defineMachineTool({
  name: 'get_service_logs',
  title: 'Service logs',
  description: 'The last journal entries of one systemd service. Use it to see why the service failed or misbehaves.',
  input: { service_name: unitName.describe('".service" may be left out.'), lines: lineCount(50) },
  output: Entries,
  run: ({ service_name, lines }, context) => readJournal(lines, [`--unit=${withType(service_name)}`], context),
});

export const getJournalLogs = defineMachineTool({
  name: 'get_journal_logs',
  title: 'Journal',
  description: "The last entries of systemd's journal that pass the filters. Use it to find errors across a machine.",
  input: {
    unit: unitName.optional().describe('Only this unit, such as nginx or backup.timer.'),
    priority: z
      .union([z.string().regex(new RegExp(`^${PRIORITY}(?:\\.\\.${PRIORITY})?$`)), z.int().min(0).max(7)], {
        error: `give 0 to 7, one of ${PRIORITIES.join(', ')}, or a range such as err..warning`,
      })
      .optional()
      .describe('This level and worse: 0 to 7, or a name such as err. Or a range, such as err..warning.'),
    since: z
      .string()
      .regex(/^[\w :+.@/-]{1,64}$/, 'give a time such as "2025-03-01 14:00", "today" or "-2h"')
      .optional()
      .describe('Such as "2025-03-01 14:00" in the machine\'s time zone, "yesterday" or "-2h".'),
    transport: z
      .enum(['audit', 'driver', 'journal', 'kernel', 'stdout', 'syslog'])
      .optional()
      .describe('How an entry came in. kernel gives what dmesg shows.'),
    lines: lineCount(100),
  },
  output: Entries,
  run({ unit, priority, since, transport, lines }, context) {
    const filters = Object.entries({ '--unit': unit, '--priority': priority, '--since': since, _TRANSPORT: transport });
    const words = filters.flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`));
    return readJournal(lines, words, context);
  },
});

async function readJournal(
  lines: number,
  filters: string[],
  { machine, note }: MachineContext,
): Promise<z.output<typeof Entries>> {
  // Newest first, because with --since some versions count the lines from the start.
  const flags = ['--no-pager', '--output=json', '--all', '--reverse', `--lines=${lines}`];
  const output = await askSystemd(machine, ['journalctl', ...flags, ...filters]);
  if (output.stderr.includes('not seeing messages'))
    note('This account sees only its own entries. Members of the group systemd-journal see all.');
  const records = linesOf(machine.text(output)).filter((line) => line.startsWith('{'));
  const entries = records.reverse().map((line) => {
    const record = JSON.parse(line);
    const field = (name: string): string | null => fieldText(record[name]);
    return {
      time: isoTime(Number(field('__REALTIME_TIMESTAMP')) / 1e6),
      priority: PRIORITIES[numberIn(field('PRIORITY')) ?? PRIORITIES.length] ?? null,
      unit: field('UNIT') ?? field('_SYSTEMD_UNIT'),
      program: field('SYSLOG_IDENTIFIER') ?? field('_COMM'),
      pid: numberIn(field('_PID')),
      message: field('MESSAGE') ?? '',
    };
  });
  return { entries };
}

/** A field with control characters comes as a list of bytes, and one that was set twice as a list of values. */
function fieldText(value: unknown): string | null {
  if (!Array.isArray(value)) return typeof value === 'string' ? value : null;
  return typeof value[0] === 'number' ? Buffer.from(value).toString() : value.map(fieldText).join('\n');
}
