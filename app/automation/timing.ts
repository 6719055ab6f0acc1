import { z } from 'zod';
import { UserError } from '../errors.ts';
import { metricsIn } from './metric-condition.ts';
import { type Readings, refTo } from './readings.ts';
import { cooldownMinutes, DEFAULT_COOLDOWN_MINUTES, type When } from './rule.ts';
import { cronProblem, localIso, MINUTE, readTime } from './times.ts';

const MOST_MINUTES = 10 * 366 * 24 * 60;

export const inMinutes = z.number().max(MOST_MINUTES, 'ten years is the most');

/** When a rule should run, as a person or a model puts it. */
export const timingSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('schedule'),
    at: z.string().optional(),
    inMinutes: inMinutes.optional(),
    cron: z.string().max(200).optional(),
    catchUp: z.boolean().optional(),
  }),
  z.object({
    kind: z.literal('trigger'),
    device: z.string().max(200).optional(),
    condition: z.string(),
    cooldownMinutes: cooldownMinutes.optional(),
  }),
]);
export type Timing = z.output<typeof timingSchema>;

export function readTiming(timing: Timing, client: string, readings: Readings): When {
  if (timing.kind === 'schedule') return readSchedule(timing);
  const { condition, cooldownMinutes = DEFAULT_COOLDOWN_MINUTES } = timing;
  const device = readings.pick(client, timing.device);
  metricsIn(condition, readings.metricsOf(device));
  return { type: 'trigger', device: refTo(device), condition: condition.trim(), cooldownMinutes };
}

function readSchedule({ at, inMinutes, cron, catchUp = false }: Extract<Timing, { kind: 'schedule' }>): When {
  // Forms and models send a blank for what they mean to leave out.
  const given = [at?.trim(), inMinutes !== undefined, cron?.trim()].filter(Boolean).length;
  if (given !== 1) {
    const reason = given === 0 ? 'No time was given.' : 'The time was given in more than one way.';
    throw new UserError('BAD_TIME', reason, 'Give exactly one of at, in_minutes and cron.');
  }
  if (cron?.trim()) {
    const pattern = cron.trim().replace(/\s+/g, ' ');
    const problem = cronProblem(pattern);
    if (!problem) return { type: 'cron', cron: pattern, catchUp };
    throw new UserError(
      'BAD_CRON',
      `The cron pattern "${pattern}" cannot be used: ${problem}.`,
      'Give minute, hour, day, month and weekday, such as "30 7 * * MON-FRI".',
    );
  }
  const now = Date.now();
  const time = inMinutes === undefined ? readTime(at ?? '') : now + Math.ceil(inMinutes * MINUTE);
  if (time > now) return { type: 'once', at: new Date(time).toISOString(), catchUp };
  throw new UserError('TIME_IN_PAST', 'That time is in the past.', `Give one after ${localIso(now)}, which is now.`);
}
