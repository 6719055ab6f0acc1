import { type Command, Option } from 'commander';
import type { Timing } from '../../automation/timing.ts';
import type { AutomationView } from '../../automation/views.ts';
import { UserError } from '../../errors.ts';
import type { JsonObject } from '../../protocol/messages.ts';
import { describeAutomation, describeHolding, describeRun } from '../describe-automation.ts';
import { duration } from '../flags.ts';
import { api } from '../hub-api.ts';
import { note, print, table } from '../output.ts';
import { toolArguments } from '../tool-arguments.ts';
import { jsonArguments } from './tools.ts';

const SCHEDULE_FLAGS = ['at', 'in', 'cron', 'catchUp'] as const;
const TRIGGER_FLAGS = ['watch', 'when', 'cooldown'] as const;

interface Flags {
  tool?: string;
  arguments?: string;
  at?: string;
  in?: number;
  cron?: string;
  catchUp?: boolean;
  watch?: string;
  when?: string;
  cooldown?: number;
}

export function addAutomationCommands(program: Command): void {
  program
    .command('schedules')
    .description('list schedules and triggers, with their next and last runs')
    .action(async () => {
      const views = await api.automation.list.query();
      if (views.length === 0) note('There are none. Add one with "patchbay schedule" or "patchbay trigger".');
      print(views, () => views.map(describeAutomation).join('\n\n'));
    });

  withTime(withCall(program, 'schedule', '<tool>', 'call a tool later, or repeatedly')).action(
    async (tool: string, words: string[], flags: Flags) => {
      if ((flags.at ?? flags.in ?? flags.cron) === undefined)
        throw new UserError('BAD_TIME', 'No time was given.', 'Give --at, --in or --cron.');
      await save({ tool, arguments: await argumentsFor(tool, words, flags), when: scheduleOf(flags) });
    },
  );

  withCondition(withCall(program, 'trigger', '<tool>', "call a tool when a device's readings meet a condition")).action(
    async (tool: string, words: string[], flags: Flags) => {
      if (flags.when === undefined)
        throw new UserError('BAD_CONDITION', 'No condition was given.', 'Give --when. See "patchbay readings".');
      await save({ tool, arguments: await argumentsFor(tool, words, flags), when: triggerOf(flags) });
    },
  );

  program
    .command('readings')
    .description('show the metrics that a condition can name')
    .option('--watch <device>', 'with --when: the device, if there are several')
    .option('--when <condition>', 'say whether this holds now')
    .action((flags: Flags) => (flags.when === undefined ? listReadings() : tryCondition(flags)));

  withCondition(withTime(withCall(program, 'edit-schedule', '<id>', 'change a schedule or a trigger')))
    .option('--no-catch-up', 'skip a run that was missed')
    .option('--tool <name>', 'call another tool')
    .action(edit);

  const command = (name: string, description: string): Command =>
    program.command(`${name}-schedule <id>`).description(description);
  for (const [verb, enabled] of [
    ['enable', true],
    ['disable', false],
  ] as const) {
    command(verb, `switch a schedule or a trigger ${enabled ? 'on' : 'off'}`).action(async (id: string) =>
      print(await api.automation.switch.mutate({ id, enabled }), describeAutomation),
    );
  }
  command('run', 'run a schedule or a trigger now').action(async (id: string) => {
    const { permission } = await api.automation.get.query({ id });
    if (permission === 'ask') note('It waits for approval. See "patchbay approvals".');
    const run = await api.automation.run.mutate({ id });
    if (run.outcome !== 'ok') process.exitCode = 1;
    print(run, describeRun);
  });
  command('cancel', 'delete a schedule or a trigger').action(async (id: string) => {
    const { kind } = await api.automation.cancel.mutate({ id });
    print({ id, cancelled: true }, () => `The ${kind} ${id} was cancelled.`);
  });
}

function withCall(program: Command, name: string, operand: string, description: string): Command {
  return program
    .command(`${name} ${operand} [arguments...]`)
    .usage(`${operand} [--ARG value]... [options]`)
    .description(description)
    .option('--arguments <json>', 'all of the arguments as one JSON object, or "-" to read it from stdin')
    .allowUnknownOption();
}

function withTime(command: Command): Command {
  return command
    .addOption(
      new Option('--at <time>', 'once, at an ISO 8601 time; local without an offset').conflicts(['in', 'cron']),
    )
    .addOption(new Option('--in <time>', 'once, after 90s, 15m, 2h…').argParser(duration).conflicts('cron'))
    .option('--cron <pattern>', 'repeatedly, such as "30 7 * * MON-FRI"')
    .option('--catch-up', 'make up for a run that was missed');
}

function withCondition(command: Command): Command {
  return command
    .option('--when <condition>', 'such as "humidity > 60 AND temperature > 20"')
    .option('--watch <device>', 'the device whose readings count, if there are several')
    .option('--cooldown <time>', 'the least time between two runs (default: 5m)', duration);
}

async function edit(id: string, words: string[], flags: Flags): Promise<void> {
  const old = await api.automation.get.query({ id });
  if ((old.kind === 'trigger' ? SCHEDULE_FLAGS : TRIGGER_FLAGS).some((flag) => flags[flag] !== undefined)) {
    const own = old.kind === 'trigger' ? '--when, --watch and --cooldown' : '--at, --in, --cron and --catch-up';
    throw new UserError('BAD_INPUT', `${id} is a ${old.kind}.`, `It takes ${own}.`);
  }
  const { tool = old.tool } = flags;
  const kept = tool === old.tool && flags.arguments === undefined ? old.arguments : {};
  const when = old.kind === 'trigger' ? triggerOf(flags, old) : scheduleOf(flags, old);
  await save({ id, tool, arguments: { ...kept, ...(await argumentsFor(tool, words, flags)) }, when });
}

function scheduleOf({ at, in: seconds, cron, catchUp }: Flags, old?: AutomationView & { kind: 'schedule' }): Timing {
  const time =
    (at ?? seconds ?? cron) === undefined
      ? { at: old?.at ?? undefined, cron: old?.cron ?? undefined }
      : { at, cron, inMinutes: minutes(seconds) };
  return { kind: 'schedule', ...time, catchUp: catchUp ?? old?.catchUp };
}

function triggerOf({ watch, when, cooldown }: Flags, old?: AutomationView & { kind: 'trigger' }): Timing {
  return {
    kind: 'trigger',
    device: watch ?? old?.device,
    condition: when ?? old?.condition ?? '',
    cooldownMinutes: minutes(cooldown) ?? old?.cooldownMinutes,
  };
}

function minutes(seconds: number | undefined): number | undefined {
  return seconds === undefined ? undefined : seconds / 60;
}

/** A tool that is not known is left for the hub to refuse, with the choices. */
async function argumentsFor(tool: string, words: string[], flags: Flags): Promise<JsonObject> {
  const schema = (await api.tools.list.query()).find(({ name }) => name === tool)?.definition.inputSchema ?? {};
  const flagged = words.filter((word) => word !== '--');
  return { ...(await jsonArguments(flags.arguments)), ...toolArguments(flagged, schema) };
}

async function save(request: Parameters<typeof api.automation.save.mutate>[0]): Promise<void> {
  const saved = await api.automation.save.mutate(request);
  print(saved, describeAutomation);
  if (saved.kind === 'trigger') note(saved.note);
}

async function listReadings(): Promise<void> {
  const devices = await api.automation.devices.query();
  const rows = devices.flatMap(({ name: device, metrics }) =>
    metrics.map(({ name, label, unit, value }) => ({
      device,
      metric: name,
      meaning: label,
      now: value === null ? 'no reading' : `${value} ${unit}`,
    })),
  );
  print(devices, () => table(rows, 'No device has readings. Add one with "patchbay pair".'));
}

async function tryCondition(flags: Flags): Promise<void> {
  const { problem, holdsNow, missing } = await api.automation.preview.query(triggerOf(flags));
  if (problem) throw new UserError(problem.code, problem.reason, problem.nextStep);
  print({ holdsNow }, () => describeHolding(holdsNow));
  if (missing) note(missing);
}
