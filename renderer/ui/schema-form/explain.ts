import type { OutputUnit } from '@cfworker/json-schema';
import { formatCount, shorten } from '../format.ts';
import { asArray } from '../json.ts';
import { valueLabel } from './shape.ts';

const TYPES = new Map([
  ['string', 'text'],
  ['number', 'a number'],
  ['integer', 'a whole number'],
  ['boolean', 'true or false'],
  ['array', 'a list'],
  ['object', 'an object'],
]);

const FORMATS = new Map([
  ['date', 'a date, such as 2030-01-31'],
  ['time', 'a time with its zone, such as 14:30:00Z'],
  ['date-time', 'a date and time, such as 2030-01-31T14:30:00Z'],
  ['duration', 'a duration, such as PT15M'],
  ['email', 'an email address'],
  ['hostname', 'a host name'],
  ['ipv4', 'an IPv4 address'],
  ['ipv6', 'an IPv6 address'],
  ['uri', 'a full address, such as https://example.com'],
  ['uuid', 'a UUID'],
]);

const either = new Intl.ListFormat('en-US', { type: 'disjunction' });

/** The validator's finding in plain words, given what the schema says under its keyword. */
export function explain({ keyword, error }: OutputUnit, rule: unknown): string | undefined {
  const count = (noun: string, plural?: string): string => formatCount(Number(rule), noun, plural);
  switch (keyword) {
    case 'type':
      return `Must be ${either.format([rule].flat().map((type) => TYPES.get(String(type)) ?? String(type)))}.`;
    case 'const':
      return `Must be ${shorten(valueLabel(rule), 80)}.`;
    case 'enum':
      return asArray(rule).length > 6
        ? 'Must be one of the listed choices.'
        : `Must be ${either.format(asArray(rule).map((value) => shorten(valueLabel(value), 40)))}.`;
    case 'minimum':
      return `Must be at least ${rule}.`;
    case 'maximum':
      return `Must be at most ${rule}.`;
    case 'exclusiveMinimum':
      return `Must be more than ${rule}.`;
    case 'exclusiveMaximum':
      return `Must be less than ${rule}.`;
    case 'multipleOf':
      return `Must be a multiple of ${rule}.`;
    case 'minLength':
      return rule === 1 ? 'Cannot be empty.' : `Needs at least ${count('character')}.`;
    case 'maxLength':
      return `Can have at most ${count('character')}.`;
    case 'format':
      return `Must be ${FORMATS.get(String(rule)) ?? `in the format ${rule}`}.`;
    case 'pattern':
      return `Must match the pattern ${shorten(String(rule), 120)}`;
    case 'minItems':
      return `Needs at least ${count('item')}.`;
    case 'maxItems':
      return `Can have at most ${count('item')}.`;
    case 'minProperties':
      return `Needs at least ${count('entry', 'entries')}.`;
    case 'maxProperties':
      return `Can have at most ${count('entry', 'entries')}.`;
    case 'uniqueItems':
      return 'Has the same item twice.';
    case 'contains':
    case 'minContains':
      return 'Has too few items of the required kind.';
    case 'maxContains':
      return 'Has too many items of one kind.';
    case 'propertyNames':
      return `The name ${/".*"/s.exec(error)?.[0]} is not allowed.`;
    case 'not':
      return 'This value is not allowed.';
    case 'false':
      return 'Not allowed here. Remove it.';
    case 'anyOf':
      return 'Fits none of the allowed forms.';
    case 'oneOf':
      return 'Must fit exactly one of the allowed forms.';
    default:
      // The other keywords only announce the findings inside them.
      return undefined;
  }
}
