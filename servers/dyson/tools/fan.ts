import { z } from 'zod';
import type { FamilyTool } from '../../kit/device-tools.ts';
import { Failure } from '../../kit/failure.ts';
import { refused } from '../driver/command-failures.ts';
import type { Purifier } from '../driver/purifier.ts';
import type { Change } from '../protocol/commands.ts';
import { between, type Context, defineCommand, type Noted, TURNS_ON } from './command.ts';

const SLOWEST = 1;
const FASTEST = 10;

export const Speed = between(SLOWEST, FASTEST);

const send =
  (change: Change) =>
  (_args: unknown, { device, signal }: Context): Promise<Noted> =>
    device.commander.apply(change, signal);

const by = between(1, FASTEST - SLOWEST)
  .default(1)
  .describe('How many steps.');

export const fanTools: FamilyTool<Purifier>[] = [
  defineCommand({
    name: 'turn_on',
    title: 'Turn on',
    description:
      'Turn a Dyson purifier on, at the speed or in the auto mode that it last had. ' +
      'If it was off with heat mode left on, heat is turned off too.',
    input: {},
    run: send({ set: 'power', on: true }),
  }),
  defineCommand({
    name: 'turn_off',
    title: 'Turn off',
    description: 'Turn a Dyson purifier off. It stays on the network, so turn_on can start it again.',
    input: {},
    run: send({ set: 'power', on: false }),
  }),
  defineCommand({
    name: 'set_speed',
    title: 'Set fan speed',
    description: `Set a Dyson purifier's fan to a fixed speed, leaving auto mode. ${TURNS_ON}`,
    input: { speed: Speed.describe('From 1, the quietest, to 10, the strongest. To stop the fan, use turn_off.') },
    run: ({ speed }, { device, signal }) => device.commander.apply({ set: 'speed', speed }, signal),
  }),
  defineCommand({
    name: 'increase_speed',
    title: 'Increase fan speed',
    description: `Make a Dyson purifier's fan faster, up to 10. In auto mode, use set_speed instead. ${TURNS_ON}`,
    input: { by },
    relative: true,
    onlyOnce: true,
    run: (args, context) => nudge(args.by, context),
  }),
  defineCommand({
    name: 'decrease_speed',
    title: 'Decrease fan speed',
    description:
      "Make a Dyson purifier's fan slower and quieter, down to 1. One that is off stays off. " +
      'In auto mode, use set_speed instead.',
    input: { by },
    relative: true,
    onlyOnce: true,
    run: (args, context) => nudge(-args.by, context),
  }),
  defineCommand({
    name: 'enable_auto_mode',
    title: 'Enable auto mode',
    description: `Let a Dyson purifier choose its own speed from the air quality. ${TURNS_ON}`,
    input: {},
    feature: 'auto mode',
    run: send({ set: 'auto', on: true }),
  }),
  defineCommand({
    name: 'disable_auto_mode',
    title: 'Disable auto mode',
    description: 'Return a Dyson purifier from auto mode to a fixed speed. One that is off stays off.',
    input: {},
    feature: 'auto mode',
    run: send({ set: 'auto', on: false }),
  }),
  defineCommand({
    name: 'enable_night_mode',
    title: 'Enable night mode',
    description: 'Make a Dyson purifier run quietly with a dimmed display, for sleep. One that is off stays off.',
    input: {},
    feature: 'night mode',
    run: send({ set: 'night', on: true }),
  }),
  defineCommand({
    name: 'disable_night_mode',
    title: 'Disable night mode',
    description: 'Give a Dyson purifier its full speeds and bright display back. One that is off stays off.',
    input: {},
    feature: 'night mode',
    run: send({ set: 'night', on: false }),
  }),
  defineCommand({
    name: 'enable_oscillation',
    title: 'Enable oscillation',
    description: `Make a Dyson purifier swing from side to side, over the sweep that it last had. ${TURNS_ON}`,
    input: {},
    feature: 'oscillation',
    run: send({ set: 'oscillation', on: true }),
  }),
  defineCommand({
    name: 'disable_oscillation',
    title: 'Disable oscillation',
    description: 'Stop a Dyson purifier swinging from side to side. The fan keeps running.',
    input: {},
    feature: 'oscillation',
    run: send({ set: 'oscillation', on: false }),
  }),
  defineCommand({
    name: 'set_sleep_timer',
    title: 'Set sleep timer',
    description: 'Have a running Dyson purifier turn itself off after a time, or cancel that. The unit keeps the time.',
    input: { minutes: between(0, 540).describe('Up to 9 hours. 0 cancels the timer.') },
    feature: 'sleep timer',
    reports: ['sleepTimerMinutes'],
    run: ({ minutes }, { device, signal }) =>
      device.commander.inTurn(signal, async ({ known, apply }) => {
        if (minutes > 0 && !(await known()).power)
          throw refused('TURNED_OFF', `${device.config.name} is already off.`, 'Turn it on, then set the timer.');
        return apply({ set: 'sleepTimer', minutes });
      }),
  }),
  defineCommand({
    name: 'set_continuous_monitoring',
    title: 'Set continuous monitoring',
    description:
      "Keep a Dyson purifier's sensors working while it is off, or let them sleep. " +
      'Enable it when a trigger or the history should see the air at all times.',
    input: { enabled: z.boolean('must be true or false').describe('True keeps the sensors working.') },
    feature: 'continuous monitoring',
    reports: ['continuousMonitoring'],
    run: ({ enabled }, { device, signal }) => device.commander.apply({ set: 'monitoring', on: enabled }, signal),
  }),
];

/** The speed is read in the same turn, so that calls in a burst build on each other. */
function nudge(steps: number, { device, signal }: Context): Promise<Noted> {
  const { name } = device.config;
  return device.commander.inTurn(signal, async ({ known, look, apply }) => {
    const last = await known();
    // Where no command may follow, only a fresh state shows that the unit is still there.
    const now = last.power && !last.auto ? last : await look();
    if (!now.power && steps < 0) return { ...now, note: `${name} is off, and was left off.` };
    // A fan that auto mode has brought to rest is the one case in which its speed is known.
    const isResting = now.auto && (!now.power || now.fanRunning === false);
    if (isResting && steps < 0) return { ...now, note: 'The fan is already at rest, so it was left in auto mode.' };
    const from = now.auto ? (isResting ? 0 : null) : now.speed;
    if (from === null) {
      const reason = `${name} does not report its speed in auto mode, so there is none to count from.`;
      throw refused(
        'SPEED_UNKNOWN',
        reason,
        'Use set_speed with a speed from 1 to 10, or enable_night_mode for quiet in auto mode.',
      );
    }
    const speed = Math.min(FASTEST, Math.max(SLOWEST, from + steps));
    const outcome = await apply({ set: 'speed', speed }).catch((error) => {
      throw error instanceof Failure && error.code === 'NOT_CONFIRMED' ? mayHaveHappened(error, speed) : error;
    });
    if (isResting) return { ...outcome, note: 'The fan was at rest in auto mode, which is now off.' };
    return speed === from ? { ...outcome, note: `Speed ${speed} is already the limit.` } : outcome;
  });
}

function mayHaveHappened({ code, reason }: Failure, speed: number): Failure {
  return new Failure({
    code,
    reason,
    nextStep: `To finish the change, use set_speed with ${speed}.`,
    retrySafe: false,
  });
}
