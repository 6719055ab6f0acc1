import { UserError } from '../../errors.ts';
import { type JsonObject, objectOf } from '../../protocol/messages.ts';
import type { SettingsStore } from '../../settings/settings-store.ts';
import { toolChoicesIn } from '../../settings/tool-choices.ts';
import type { ToolTuning } from '../../settings/tuning.ts';
import type { Inventory } from './inventory.ts';
import type { ToolEntry } from './view.ts';

/** Replaces the person's changes to a tool. With none, the tool is as its server gives it. */
export async function saveTuning(
  { settings, inventory }: { settings: SettingsStore; inventory: Inventory },
  entry: ToolEntry,
  given: Omit<ToolTuning, 'tool'>,
): Promise<void> {
  const { server, untuned, baseName } = entry;
  const name = given.name === baseName ? undefined : given.name;
  const rival = inventory
    .tools()
    .find(
      (other) =>
        other !== entry && [other.name, other.baseName].some((each) => each.toLowerCase() === name?.toLowerCase()),
    );
  if (rival)
    throw new UserError(
      'NAME_TAKEN',
      `Server "${rival.server.id}" already has a tool named ${name}.`,
      'Choose another name.',
    );
  await checkArguments(entry, { ...given.defaults, ...given.fixed });
  const changes = Object.entries({ ...given, name }).filter(
    ([, value]) => value !== undefined && value !== '' && JSON.stringify(value) !== '{}',
  );
  settings.update((draft) => {
    // A rule for the name that is given up would otherwise stop covering the tool.
    if (entry.name !== baseName && entry.name !== name) {
      for (const rule of draft.policy.rules)
        if (rule.tools.toLowerCase() === entry.name.toLowerCase()) rule.tools = baseName;
    }
    const saved = toolChoicesIn(draft, server.id);
    const others = saved.tunings.filter(({ tool }) => tool !== untuned.name);
    saved.tunings = changes.length > 0 ? [...others, { tool: untuned.name, ...Object.fromEntries(changes) }] : others;
  });
}

async function checkArguments(
  { name, isStop, untuned: { inputSchema } }: ToolEntry,
  values: JsonObject,
): Promise<void> {
  if (isStop && Object.keys(values).length > 0)
    throw new UserError('IS_A_STOP', `${name} is a stop, which must reach every device.`, 'Leave its arguments open.');
  const known = Object.keys(objectOf(inputSchema.properties));
  const unknown = known.length > 0 && Object.keys(values).find((key) => !known.includes(key));
  if (unknown)
    throw new UserError(
      'BAD_ARGUMENT',
      `${name} has no argument "${unknown}".`,
      `Its arguments are: ${known.join(', ')}.`,
    );
  const { Validator } = await import('@cfworker/json-schema');
  const { properties, $defs, definitions } = inputSchema;
  const { errors } = new Validator(JSON.parse(JSON.stringify({ properties, $defs, definitions })), '2020-12').validate(
    values,
  );
  const last = errors.at(-1);
  if (last)
    throw new UserError(
      'BAD_ARGUMENT',
      `${name} would not take that ${last.instanceLocation.slice(2)}. ${last.error.replace(/^Instance type .* is invalid\. /, '')}`,
      'Correct the value.',
    );
}
