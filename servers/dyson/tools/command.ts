import { z } from 'zod';
import { type DeviceContext, defineDeviceTool, type FamilyTool } from '../../kit/device-tools.ts';
import { summarise } from '../device-state.ts';
import { unsupported } from '../driver/command-failures.ts';
import type { Outcome } from '../driver/commander.ts';
import type { Purifier } from '../driver/purifier.ts';
import type { Feature } from '../protocol/features.ts';
import { Status } from '../protocol/status.ts';

export type Context = DeviceContext<Purifier>;
export type Noted = Outcome & { note?: string };

/** For the description of each tool that can power a unit on. */
export const TURNS_ON = 'This turns the purifier on. If it was off with heat mode left on, heat is turned off too.';

const HEAT_NOTE = 'Heat mode had been left on, so it was turned off: the purifier is not heating.';

const BASIC: Feature[] = ['auto mode', 'night mode', 'oscillation'];

export const Changed = z.array(z.string());

/** The fields that every command answers with. The whole status in each would crowd a model's context. */
export const CommandResult = z.object({
  summary: z.string().describe('What the purifier is doing now, in a few words.'),
  note: z.string().optional().describe('Something else that the person should know. Pass it on.'),
  heatTurnedOff: z.boolean().describe('True when heat mode had been left on, and was turned off with this command.'),
  changed: Changed.describe("The purifier's own keys that this command changed."),
  ...Status.pick({ power: true, auto: true, speed: true, nightMode: true, oscillation: true, heatMode: true }).shape,
});

interface CommandDefinition<Input extends z.ZodRawShape> {
  name: string;
  title: string;
  description: string;
  input: Input;
  /** The fields of the status that its result adds. */
  reports?: (keyof Status)[];
  /** What a unit needs for it. Unless that is basic, it is listed only while a paired unit has it. */
  feature?: Feature;
  /** It changes a value by an amount, so a repeat would change it again. */
  relative?: true;
  neverRemembered?: true;
  onlyOnce?: true;
  /** Refuses what the schema cannot. It comes before `run`, and when a call is scheduled. */
  check?(args: z.output<z.ZodObject<Input>>, context: Context): void;
  run(args: z.output<z.ZodObject<Input>>, context: Context): Promise<Noted>;
}

export function defineCommand<Input extends z.ZodRawShape>(definition: CommandDefinition<Input>): FamilyTool<Purifier> {
  const { reports = [], feature, relative, ...rest } = definition;
  // By what the unit last reported, so that one that is offline is refused for the right reason.
  function check(args: z.output<z.ZodObject<Input>>, context: Context): void {
    const { config, features } = context.device;
    if (feature && features && !features.includes(feature)) throw unsupported(config.name, feature, features);
    definition.check?.(args, context);
  }
  return defineDeviceTool<Input, z.ZodObject, Purifier>({
    ...rest,
    output: CommandResult.extend(Object.fromEntries(reports.map((field) => [field, Status.shape[field]]))),
    annotations: relative ? {} : { idempotentHint: true },
    offeredFor:
      feature && !BASIC.includes(feature) ? ({ features }) => features?.includes(feature) === true : undefined,
    check,
    async run(args, context) {
      check(args, context);
      return reported(await definition.run(args, context));
    },
  });
}

export function reported(outcome: Noted): Noted & { summary: string } {
  const note = [outcome.heatTurnedOff && HEAT_NOTE, outcome.note].filter(Boolean).join(' ');
  return { ...outcome, summary: summarise(outcome), note: note || undefined };
}

/** A whole number whose every refusal names the range. */
export function between(least: number, most: number): z.ZodInt {
  return z.int(`must be a whole number from ${least} to ${most}`).min(least).max(most);
}

export function oneOf(...values: number[]): z.ZodLiteral<number> {
  return z.literal(values, `must be one of ${values.join(', ')}`);
}
