import { z } from 'zod';
import { defineDeviceTool, type FamilyTool } from '../../kit/device-tools.ts';
import type { Fleet } from '../../kit/fleet.ts';
import type { Resource } from '../../kit/resources.ts';
import type { CallContext } from '../../kit/results.ts';
import { StepList } from '../../kit/steps.ts';
import { defineTool } from '../../kit/tool.ts';
import type { Purifier } from '../driver/purifier.ts';
import type { Status } from '../protocol/status.ts';
import { PRESETS_URI } from '../resource-names.ts';
import { PRESET_FIELDS, type Preset, type Presets } from '../stored/presets.ts';
import { CommandResult, type Context, reported } from './command.ts';
import { Speed } from './fan.ts';
import { applyPreset } from './preset-steps.ts';

type FleetContext = { fleet: Fleet<Purifier> } & CallContext;

const Listed = z.object(PRESET_FIELDS).describe('A setting that is absent is left as it is.');

const name = z
  .string("must be the preset's name")
  .trim()
  .min(1, 'must not be blank')
  .max(60, 'must be at most 60 characters')
  .describe("The preset's name, in any letter case.");

const setting = z.boolean('must be true or false').optional();

/** Models and the window pass a device to every tool of a family. */
const anyDevice = z.string().optional().describe('Makes no difference: all purifiers share the presets.');

export function presetsResource(presets: Presets): Resource {
  return {
    uri: PRESETS_URI,
    name: 'Presets',
    description: 'The saved purifier presets.',
    mimeType: 'application/json',
    read: () => JSON.stringify({ presets: presets.list() }),
  };
}

export function presetTools(presets: Presets): FamilyTool<Purifier>[] {
  const save = defineTool({
    name: 'save_preset',
    title: 'Save preset',
    description:
      'Save Dyson purifier settings under a name, for apply_preset on any purifier. Give the settings to keep, ' +
      'or none to copy what a purifier is doing now. It replaces a preset of the same name, and changes no device.',
    input: {
      name,
      power: setting.describe('Whether the purifier is on.'),
      speed: Speed.optional().describe('A fixed speed, from 1 to 10.'),
      auto: setting.describe('Whether the speed follows the air quality.'),
      night_mode: setting.describe('Whether it runs quietly, with a dim display.'),
      oscillation: setting.describe('Whether it turns from side to side.'),
      device_name: z.string().optional().describe('The purifier to copy, when no setting is given.'),
    },
    output: z.object({
      preset: Listed,
      device: z.string().nullable().describe('The purifier that it was copied from.'),
      replaced: Listed.nullable().describe('What had this name before.'),
    }),
    annotations: { destructiveHint: true, idempotentHint: true },
    check: (args, context: FleetContext) => ({ deviceId: sourceOf(args, context)?.config.id }),
    async run(args, context: FleetContext) {
      const { name, power, speed, auto, night_mode: nightMode, oscillation } = args;
      const given = { power, speed, auto, nightMode, oscillation };
      const device = sourceOf(args, context);
      // In turn, so that it copies the outcome of the commands before it.
      const settings = device ? settingsOf(await device.commander.inTurn(context.signal, ({ look }) => look())) : given;
      const preset = { name, ...settings };
      return { preset, device: device?.config.name ?? null, replaced: presets.save(preset) ?? null };
    },
  });

  const apply = defineDeviceTool({
    name: 'apply_preset',
    title: 'Apply preset',
    description:
      'Put a Dyson purifier in a saved preset: power, speed, auto mode, night mode and oscillation, in that order. ' +
      'If this turns on a purifier with heat mode left on, heat is turned off too.',
    input: { name },
    output: CommandResult.extend({ preset: z.string(), steps: StepList }),
    annotations: { idempotentHint: true },
    check: (args) => void presets.get(args.name),
    async run(args, context: Context) {
      const preset = presets.get(args.name);
      return { ...reported(await applyPreset(preset, context)), preset: preset.name, steps: context.steps.done };
    },
  });

  const list = defineTool({
    name: 'list_presets',
    title: 'List presets',
    description: 'List the saved Dyson purifier presets and their settings. Use it to find a name for apply_preset.',
    input: { device_name: anyDevice },
    output: z.object({ presets: z.array(Listed) }),
    annotations: { readOnlyHint: true },
    run: () => ({ presets: presets.list() }),
  });

  const remove = defineTool({
    name: 'delete_preset',
    title: 'Delete preset',
    description: 'Delete a saved Dyson purifier preset. It changes no device.',
    input: { name, device_name: anyDevice },
    output: z.object({ deleted: Listed }),
    annotations: { destructiveHint: true, idempotentHint: true },
    check: (args) => void presets.get(args.name),
    run: (args) => ({ deleted: presets.delete(args.name) }),
  });

  return [save, apply, list, remove];
}

/** The purifier to copy, if no setting is given. */
function sourceOf(args: { name: string; device_name?: string }, { fleet, client }: FleetContext): Purifier | undefined {
  const { name: _name, device_name: deviceName, ...settings } = args;
  return Object.keys(settings).length === 0 ? fleet.pick(deviceName, client) : undefined;
}

function settingsOf({ power, speed, auto, nightMode, oscillation }: Status): Omit<Preset, 'name'> {
  if (!power) return { power: false };
  return {
    power,
    speed: auto ? undefined : Speed.safeParse(speed).data,
    auto: auto ?? undefined,
    nightMode: nightMode ?? undefined,
    oscillation: oscillation ?? undefined,
  };
}
