import { z } from 'zod';
import { OUTCOMES } from '../activity/call-record.ts';
import type { Rule } from './rule.ts';
import { type ViewParts, viewOf } from './views.ts';

export const ClientView = z.object({
  id: z.string(),
  kind: z.enum(['schedule', 'trigger']),
  client: z.string().describe('Who made it. It runs as this client.'),
  state: z.enum(['on', 'off', 'finished']),
  tool: z.string(),
  arguments: z.record(z.string(), z.unknown()).nullable().describe("Null for another client's."),
  problem: z.string().nullable().describe('Why it would not run now.'),
  lastRun: z
    .object({ at: z.string(), outcome: z.enum([...OUTCOMES, 'skipped']), reason: z.string().nullable() })
    .nullable(),
  at: z.string().nullable().optional(),
  cron: z.string().nullable().optional(),
  catchUp: z.boolean().optional(),
  nextRunAt: z.string().nullable().optional(),
  device: z.string().optional().describe('The device that a trigger watches.'),
  condition: z.string().optional(),
  cooldownMinutes: z.number().optional(),
  holdsNow: z.boolean().nullable().optional().describe('Null while a reading is missing.'),
});
type ClientView = z.output<typeof ClientView>;

/** Its own rule as a client may see it. Of a tool or a device that is now hidden from it, it learns no new name. */
export function ownView(rule: Rule, parts: ViewParts): ClientView {
  const { target, when } = rule;
  const view: ClientView = viewOf(rule, parts);
  if (isOpenTo(rule.client, rule, parts)) return view;
  const named = target.device && { device_name: target.device.name };
  const device = when.type === 'trigger' ? when.device.name : undefined;
  return { ...view, tool: target.name, arguments: { ...view.arguments, ...named }, device };
}

/** Another client's rule shows without its arguments or errors, and not at all if it would give away what is hidden. */
export function viewFor(client: string, rule: Rule, parts: ViewParts): ClientView | undefined {
  if (rule.client === client) return ownView(rule, parts);
  if (!isOpenTo(client, rule, parts)) return undefined;
  const view = viewOf(rule, parts);
  return { ...view, arguments: null, problem: null, lastRun: view.lastRun && { ...view.lastRun, reason: null } };
}

function isOpenTo(client: string, { target, when }: Rule, { targets, readings }: ViewParts): boolean {
  const entry = targets.entryOf(target);
  if (!entry || !targets.isOpenTo(client, entry)) return false;
  if (when.type !== 'trigger') return true;
  const device = readings.find(when.device);
  return device !== undefined && readings.mayWatch(client, device);
}
