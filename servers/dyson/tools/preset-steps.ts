import type { Outcome } from '../driver/commander.ts';
import { type Change, FEATURE_NEEDED } from '../protocol/commands.ts';
import type { Feature } from '../protocol/features.ts';
import type { Preset } from '../stored/presets.ts';
import type { Context, Noted } from './command.ts';

interface Step {
  name: string;
  change: Change;
  needsPower: boolean;
}

/** All steps share one turn, so no other command comes between them. */
export function applyPreset(preset: Preset, { device, signal, steps }: Context): Promise<Noted> {
  return device.commander.inTurn(signal, async ({ known, look, apply }) => {
    const { features } = await known();
    const planned = stepsOf(preset).map((step) => ({ ...step, obstacle: obstacleTo(step, preset, features) }));
    const possible = planned.filter(({ obstacle }) => !obstacle);
    steps.total = possible.length;
    const outcomes: Outcome[] = [];
    for (const { name, change } of possible) outcomes.push(await steps.run(name, () => apply(change)));
    // A unit that leaves night mode goes back to the speed that it had before, over the one that was just set.
    const pace = possible.find(({ change }) => change.set === 'speed');
    const after = outcomes.at(-1);
    if (pace && after && !after.auto && !after.nightMode && after.speed !== preset.speed) {
      steps.total += 1;
      outcomes.push(await steps.run(`${pace.name} again`, () => apply(pace.change)));
    }

    const last = outcomes.at(-1) ?? (await look());
    const notes = planned.flatMap(({ name, obstacle }) => (obstacle ? `"${name}" was skipped: ${obstacle}.` : []));
    if (last.power && !last.auto && preset.speed !== undefined && last.speed !== preset.speed)
      notes.push(`Night mode moved the speed from ${preset.speed} to ${last.speed}.`);
    return {
      ...last,
      changed: [...new Set(outcomes.flatMap(({ changed }) => changed))].sort(),
      heatTurnedOff: outcomes.some(({ heatTurnedOff }) => heatTurnedOff),
      note: notes.join(' '),
    };
  });
}

function stepsOf({ power, speed, auto, nightMode, oscillation }: Preset): Step[] {
  const toggle = (set: 'power' | 'auto' | 'night' | 'oscillation', on: boolean | undefined): Step[] =>
    on === undefined
      ? []
      : [{ name: `${set} ${on ? 'on' : 'off'}`, change: { set, on }, needsPower: on && set !== 'night' }];
  const pace: Step[] = speed ? [{ name: `speed ${speed}`, change: { set: 'speed', speed }, needsPower: true }] : [];
  return [
    ...toggle('power', power),
    ...pace,
    ...toggle('auto', auto),
    ...toggle('night', nightMode),
    ...toggle('oscillation', oscillation),
  ];
}

function obstacleTo({ change, needsPower }: Step, { power }: Preset, features: Feature[]): string | undefined {
  const needed = FEATURE_NEEDED[change.set];
  if (needed && !features.includes(needed)) return `this model has no ${needed}`;
  return needsPower && power === false ? 'it would turn the purifier on again' : undefined;
}
