import type { Command } from 'commander';
import type { ChangeView, DiffPart } from '../../api/views/change-view.ts';
import { UserError } from '../../errors.ts';
import type { JsonObject } from '../../protocol/messages.ts';
import { assignment, collect } from '../flags.ts';
import { api } from '../hub-api.ts';
import { count, note, print } from '../output.ts';
import { toolArguments } from '../tool-arguments.ts';

type Values = Record<string, string>;

interface TuneFlags {
  name?: string;
  description?: string;
  prefix?: string;
  suffix?: string;
  fix?: Values;
  default?: Values;
  free?: string[];
  reset?: boolean;
}

export function addDefinitionCommands(program: Command): void {
  program
    .command('changes')
    .description('show tools that are new, or have changed since you accepted them')
    .action(async () => {
      const changes = await api.tools.changes.query();
      note(
        changes.length > 0 ? 'Accept one with "patchbay accept TOOL@FINGERPRINT".\n' : 'No tool is new or has changed.',
      );
      print(changes, () => changes.map(describeChange).join('\n\n'));
    });

  program
    .command('accept [tools...]')
    .description('accept new or changed tools, each as TOOL or TOOL@FINGERPRINT')
    .option('--server <id>', "all of one server's")
    .action(accept);

  program
    .command('tune <tool>')
    .description("change a tool's name, description or arguments; what you leave out stays")
    .option('--name <name>', 'the name that clients see')
    .option('--description <text>', 'replace its description')
    .option('--prefix <text>', 'put text before it')
    .option('--suffix <text>', 'put text after it')
    .option('--fix <argument=value>', 'always send this, and hide the argument', assignment)
    .option('--default <argument=value>', 'send this when a call gives none', assignment)
    .option('--free <argument>', 'undo --fix or --default', collect)
    .option('--reset', 'first undo all earlier changes')
    .action(tune);
}

async function accept(named: string[], { server }: { server?: string }): Promise<void> {
  const changes = await api.tools.changes.query();
  const chosen = named.map((word) => {
    const [tool, fingerprint] = word.split('@');
    const change = changes.find((each) => each.tool === tool);
    if (!change) throw new UserError('UNKNOWN_CHANGE', `No change of "${tool}" is waiting.`, 'See "patchbay changes".');
    return { ...change, fingerprint: fingerprint ?? change.fingerprint };
  });
  const all = [...chosen, ...changes.filter((change) => change.server === server)];
  if (all.length === 0)
    throw new UserError(
      'UNKNOWN_CHANGE',
      'There is nothing to accept.',
      'Name a tool or a --server from "patchbay changes".',
    );
  await api.tools.accept.mutate(all);
  print(all, () => [...all.map(describeChange), `Accepted ${count(all.length, 'tool')}.`].join('\n\n'));
}

async function tune(name: string, flags: TuneFlags): Promise<void> {
  const tool = (await api.tools.list.query()).find((each) => each.name === name);
  if (!tool) throw new UserError('UNKNOWN_TOOL', `There is no tool "${name}".`, 'See "patchbay tools --all".');
  const before = (!flags.reset && tool.tuning) || undefined;
  const named = [...Object.keys({ ...flags.fix, ...flags.default }), ...(flags.free ?? [])];
  const merged = (kept: JsonObject = {}, added: Values = {}): JsonObject => ({
    ...Object.fromEntries(Object.entries(kept).filter(([key]) => !named.includes(key))),
    ...toolArguments(
      Object.entries(added).map(([key, value]) => `--${key}=${value}`),
      (tool.untuned ?? tool.definition).inputSchema,
    ),
  });
  const tuning = {
    name: (flags.name ?? before?.name) || undefined,
    description: flags.description ?? before?.description,
    prefix: flags.prefix ?? before?.prefix,
    suffix: flags.suffix ?? before?.suffix,
    fixed: merged(before?.fixed, flags.fix),
    defaults: merged(before?.defaults, flags.default),
  };
  print(
    await api.tools.tune.mutate({ name, tuning }),
    (tuned) => `Clients now see:\n${JSON.stringify({ ...tuned.definition, name: tuned.name }, null, 2)}`,
  );
}

function describeChange({ tool, kind, withheld, fingerprint, fields }: ChangeView): string {
  const meanwhile = withheld ? 'withheld' : kind === 'new' ? 'offered' : 'clients see the accepted text';
  const marked = ({ text, change }: DiffPart): string =>
    change === 'same' ? text : change === 'added' ? `{+${text}+}` : `[-${text}-]`;
  return [
    `${tool}@${fingerprint} is ${kind} (${meanwhile})`,
    ...fields.map(({ name, parts }) => `  ${name}: ${parts.map(marked).join('').replaceAll('\n', '\n    ')}`),
  ].join('\n');
}
