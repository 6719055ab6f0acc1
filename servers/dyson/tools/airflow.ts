import { z } from 'zod';
import type { FamilyTool } from '../../kit/device-tools.ts';
import { refused } from '../driver/command-failures.ts';
import type { Purifier } from '../driver/purifier.ts';
import { SWEEP_LIMITS, sweepWidths, TILT_DEGREES } from '../protocol/limits.ts';
import { between, defineCommand, oneOf, TURNS_ON } from './command.ts';

const { lowest, highest, narrowest } = SWEEP_LIMITS;

export const airflowTools: FamilyTool<Purifier>[] = [
  defineCommand({
    name: 'set_sweep_angles',
    title: 'Set sweep angles',
    description:
      `Make a Dyson purifier oscillate between two angles at least ${narrowest} degrees apart, ` +
      `or aim it with two equal ones. 180 is straight ahead. ${TURNS_ON}`,
    input: {
      low_degrees: between(lowest, highest).describe('One end of the sweep.'),
      high_degrees: between(lowest, highest).describe('The other end, not below low_degrees.'),
    },
    feature: 'sweep angles',
    reports: ['anglePreset', 'angleLow', 'angleHigh'],
    check: (args) => checkAngles(args.low_degrees, args.high_degrees),
    run: ({ low_degrees: low, high_degrees: high }, { device, signal }) =>
      device.commander.apply({ set: 'sweepAngles', low, high }, signal),
  }),
  defineCommand({
    name: 'set_sweep_width',
    title: 'Set sweep width',
    description: `Make a Dyson purifier oscillate over one of its built-in widths. ${TURNS_ON}`,
    input: { degrees: oneOf(...sweepWidths([])).describe('A humidifier has only 45 and 90.') },
    feature: 'sweep angles',
    reports: ['anglePreset'],
    check: ({ degrees }, { device }) => checkWidth(degrees, device),
    run: ({ degrees }, { device, signal }) => device.commander.apply({ set: 'sweepWidth', degrees }, signal),
  }),
  defineCommand({
    name: 'set_airflow_direction',
    title: 'Set airflow direction',
    description: 'Have a Dyson purifier blow forwards to cool, or out of the back to purify without a draught.',
    input: { direction: z.enum(['front', 'back']).describe('Where the air comes out.') },
    feature: 'airflow direction',
    reports: ['frontAirflow'],
    run: ({ direction }, { device, signal }) =>
      device.commander.apply({ set: 'frontAirflow', on: direction === 'front' }, signal),
  }),
  defineCommand({
    name: 'set_airflow_focus',
    title: 'Set airflow focus',
    description: 'Have a Dyson Hot+Cool Link blow a narrow jet at one person, or spread its air through the room.',
    input: { focus: z.enum(['focused', 'diffuse']).describe('A narrow jet, or a wide spread.') },
    feature: 'airflow focus',
    reports: ['focusedAirflow'],
    run: ({ focus }, { device, signal }) => device.commander.apply({ set: 'focus', on: focus === 'focused' }, signal),
  }),
  defineCommand({
    name: 'set_tilt',
    title: 'Set tilt',
    description: 'Point the airflow of a Dyson Big+Quiet at a fixed upward angle. This ends breeze.',
    input: { degrees: oneOf(...TILT_DEGREES).describe('0 is level.') },
    feature: 'tilt',
    reports: ['tiltDegrees', 'tiltBreeze'],
    run: ({ degrees }, { device, signal }) => device.commander.apply({ set: 'tilt', degrees }, signal),
  }),
  defineCommand({
    name: 'enable_breeze',
    title: 'Enable breeze',
    description: `Have a Dyson purifier vary its airflow like a breeze, until a sweep or a tilt is set. ${TURNS_ON}`,
    input: {},
    feature: 'breeze',
    reports: ['anglePreset', 'tiltBreeze'],
    run: (_args, { device, signal }) => device.commander.apply({ set: 'breeze' }, signal),
  }),
];

function checkAngles(low: number, high: number): void {
  if (high === low || high - low >= narrowest) return;
  throw refused(
    'INVALID_ARGUMENTS',
    `A purifier cannot sweep from ${low} to ${high} degrees.`,
    `Make high_degrees at least ${narrowest} more than low_degrees, or the same to aim the head.`,
  );
}

function checkWidth(degrees: number, { config, features = [] }: Purifier): void {
  const widths = sweepWidths(features);
  if (widths.includes(degrees)) return;
  throw refused('UNSUPPORTED', `${config.name} has no ${degrees} degree sweep.`, `Choose from: ${widths.join(', ')}.`);
}
