import { z } from 'zod';
import type { Faults } from './messages.ts';
import type { Status } from './status.ts';

export const Finding = z.object({
  severity: z.enum(['problem', 'notice']).describe('A problem needs attention now. A notice can wait.'),
  text: z.string().describe('What is wrong, and what to do.'),
});

export type Finding = z.output<typeof Finding>;

const LOW_FILTER_PERCENT = 10;
const WEAK_SIGNAL_DBM = -80;

const FILTER_SPENT = 'The filter is spent. Replace it.';
const TIPPED = 'The purifier has tipped over, so it will not heat. Stand it upright.';
const CLEAN_DUE = "The humidifier needs a deep clean. Start one with the unit's own button.";

const WARNINGS = new Map([
  ['fltr', FILTER_SPENT],
  ['tnke', 'The water tank is empty. Fill it.'],
  ['tnkp', 'The water tank is missing. Put it back.'],
  ['cldu', CLEAN_DUE],
  ['tilt', TIPPED],
]);

/** Some working units report a fault in their controls for ever. */
const HARMLESS = /^ui/;

/** Dyson documents no codes: these are what owners have worked out. */
const PARTS: [RegExp, string][] = [
  [/^(amf|fs)/, 'the fan'],
  [/^ht/, 'the heater'],
  [/^t&hs$/, 'the temperature and humidity sensor'],
  [/^(sen|dsts$|vocs$)/, 'a sensor'],
  [/^psu/, 'the power supply'],
  [/^com/, 'an internal link'],
  [/^ui/, 'the controls'],
  [/^bos[lr]$/, 'the oscillation'],
  [/^wpmp$/, 'the water pump'],
];

/** Working units report a last error code and module faults too, so neither counts. */
export function examine(status: Status, faults?: Faults): Finding[] {
  const filter = filterLeft(status);
  const spent = status.warningCode === 'FLTR' || filter === 0 || faults?.['product-warnings'].includes('fltr');
  const errors = faults?.['product-errors'] ?? [];
  const problems = [
    spent && FILTER_SPENT,
    status.tilted && TIPPED,
    status.hoursToDeepClean === 0 && CLEAN_DUE,
    ...errors.filter((code) => !HARMLESS.test(code)).map((code) => WARNINGS.get(code) ?? describeError(code)),
    ...(faults?.['product-warnings'] ?? []).map((code) => WARNINGS.get(code)),
  ];
  const unknown = [...(faults?.['product-warnings'] ?? []), status.warningCode?.toLowerCase()].filter(
    (code) => code !== undefined && !WARNINGS.has(code),
  );
  const notices = [
    !spent && filter !== null && filter <= LOW_FILTER_PERCENT && `A filter has ${filter}% left. Order a new one.`,
    (status.rssiDbm ?? 0) <= WEAK_SIGNAL_DBM && 'The Wi-Fi signal is weak. Move the purifier nearer to the router.',
    ...errors.filter((code) => HARMLESS.test(code)).map(describeError),
    ...unknown.map((code) => `The purifier shows the warning ${code}. The MyDyson app may explain it.`),
  ];
  return [...findings('problem', problems), ...findings('notice', notices)];
}

/** The life of whichever filter runs out first, in percent. */
export function filterLeft({ hepaPercent, carbonPercent, filterPercent }: Status): number | null {
  const lives = [hepaPercent, carbonPercent, filterPercent].filter((life) => life !== null);
  return lives.length > 0 ? Math.min(...lives) : null;
}

function describeError(code: string): string {
  const part = PARTS.find(([pattern]) => pattern.test(code))?.[1];
  const advice = 'Unplug it for ten seconds, and ask Dyson if that does not help.';
  return `The purifier reports the fault ${code}${part ? `, probably in ${part}` : ''}. ${advice}`;
}

function findings(severity: Finding['severity'], texts: unknown[]): Finding[] {
  return [...new Set(texts)].filter((text) => typeof text === 'string').map((text) => ({ severity, text }));
}
