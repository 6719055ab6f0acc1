import { z } from 'zod';
import type { Candidates, DeviceKind, Step } from '../../../servers/kit/device-kind.ts';
import { UserError } from '../../errors.ts';
import { checkSettings, DEVICE_KINDS, deviceKindOf } from '../../upstream/manifests.ts';
import { NO_FIELDS, within, without } from '../device-settings.ts';
import { freeName } from '../names.ts';
import { pickDevice } from './candidates.ts';
import { connectStage, Name } from './connect.ts';
import { choiceStage, type FlowParts, type Known, type Next, type Option, type Stage } from './stage.ts';

const MANUAL = 'manual';
const SIMULATED = 'simulated';

/** The first thing to ask. A choice that is made already, or has one option, is passed over. */
export async function firstStage(
  parts: FlowParts,
  request: { kind?: string; way?: string },
  known: Known,
): Promise<Stage> {
  const { again } = known;
  if (again?.simulatedByHub) {
    throw new UserError(
      'SIMULATED',
      `"${again.name}" is a simulation that Patchbay runs, so it has no address or credential to change.`,
      'Remove it, and add another.',
    );
  }
  const kinds = DEVICE_KINDS.map(({ kind, title }) => ({ value: kind, title }));
  const name = again?.kind ?? request.kind;
  if (name === undefined) {
    return choiceStage(
      { title: 'Add a device', description: 'What kind is it?', key: 'kind', options: kinds },
      (kind) => firstStage(parts, { ...request, kind }, known),
    );
  }

  const kind = deviceKindOf(name);
  const options = waysOf(kind, known);
  const title = again ? `Re-pair ${again.name}` : `Add ${known.model ?? `a ${kind.title}`}`;
  const choice = choiceStage(
    { title, description: 'How do you want to pair it?', key: 'way', options },
    async (chosen) => {
      const way = kind.ways?.find((each) => each.name === chosen);
      if (way) return wayStage(await way.begin(), (candidates) => pickDevice(parts, kind, candidates, known));
      return chosen === SIMULATED ? simulatedStage(parts, kind) : connectStage(parts, kind, known, { byHand: true });
    },
  );
  const way = request.way ?? onlyOne(options);
  return way === undefined ? choice : choice.submit({ way });
}

function waysOf({ ways = [], settings }: DeviceKind, { again, host, id }: Known): Option[] {
  const needs = Object.keys(settings.shape).length > 0 ? 'its address and settings' : 'its address';
  const simulated = {
    value: SIMULATED,
    title: 'Try a simulated one',
    description: 'It runs on this computer, with no hardware.',
  };
  return [
    ...ways.map(({ name, title, description }) => ({ value: name, title, description })),
    { value: MANUAL, title: 'By hand', description: `You type in ${needs}.` },
    ...(again || host || id ? [] : [simulated]),
  ];
}

function wayStage({ warning, submit, ...step }: Step, then: (candidates: Candidates) => Promise<Next>): Stage {
  return {
    ...step,
    warnings: warning ? [warning] : [],
    async submit(values, signal) {
      const next = await submit(checkSettings(step.form, values), signal);
      return 'submit' in next ? wayStage(next, then) : then(next);
    },
  };
}

function simulatedStage({ devices, pairer }: FlowParts, kind: DeviceKind): Stage {
  const named = z.object({ name: Name });
  return {
    title: `Add a simulated ${kind.title}`,
    description: 'It is labelled as a simulation wherever it shows.',
    action: 'Add',
    form: named.extend((kind.simulatorOptions ?? NO_FIELDS).shape),
    values: { name: freeName(devices.all, `Simulated ${kind.title}`) },
    takesSettings: true,
    submit(values, signal) {
      const { name } = named.parse(checkSettings(named, within(named, values)));
      return pairer.pairSimulated({ kind: kind.kind, name, settings: without(named, values) }, signal);
    },
  };
}

function onlyOne([first, second]: Option[]): string | undefined {
  return second ? undefined : first?.value;
}
