/** Four-letter keys and their text, as on the wire. Any key may be missing. */
export type Values = Readonly<Record<string, string | undefined>>;

export const FAULT_GROUPS = ['product-errors', 'product-warnings', 'module-errors', 'module-warnings'] as const;

/** The codes that are failing now, in each group. */
export type Faults = Record<(typeof FAULT_GROUPS)[number], string[]>;

/** A `state` is whole. A `change` is merged into the last one. */
export type Message =
  | { kind: 'state' | 'sensors' | 'location'; values: Values }
  | { kind: 'change'; values: Values; changed: string[] }
  | { kind: 'faults'; faults: Faults };

/** Never throws: what is unknown or malformed gives undefined. */
export function parseMessage(payload: string): Message | undefined {
  const message = parseJson(payload);
  if (!isRecord(message)) return undefined;
  const state = message['product-state'];
  switch (message.msg) {
    case 'CURRENT-STATE':
      return isRecord(state) ? { kind: 'state', values: textOf({ ...state, rssi: message.rssi }) } : undefined;
    case 'STATE-CHANGE':
      if (!isRecord(state)) return undefined;
      return { kind: 'change', values: textOf(state), changed: differences(textOf(state, 0), textOf(state)) };
    case 'LOCATION':
      return { kind: 'location', values: textOf({ apos: message.apos }) };
    case 'ENVIRONMENTAL-CURRENT-SENSOR-DATA':
      return isRecord(message.data) ? { kind: 'sensors', values: textOf(message.data) } : undefined;
    case 'CURRENT-FAULTS': {
      const groups = FAULT_GROUPS.map((group) => [group, failing(message[group])]);
      return { kind: 'faults', faults: Object.fromEntries(groups) };
    }
    default:
      return undefined;
  }
}

/** The keys whose value is new, in alphabetical order. */
export function differences(before: Values, after: Values): string[] {
  return Object.keys(after)
    .filter((key) => after[key] !== before[key])
    .sort();
}

/** Only digits make a number. Words such as OFF, INIT and INV stand where a number is missing. */
export function wholeNumber(value: string | undefined): number | null {
  return value !== undefined && /^\d{1,9}$/.test(value) ? Number(value) : null;
}

export function scaled(value: string | undefined, convert: (raw: number) => number): number | null {
  const raw = wholeNumber(value);
  return raw === null ? null : convert(raw);
}

function failing(group: unknown): string[] {
  return Object.entries(isRecord(group) ? textOf(group) : {}).flatMap(([code, text]) => (text === 'FAIL' ? code : []));
}

/** A value is text, or an [old, new] pair. */
function textOf(fields: Record<string, unknown>, half: 0 | 1 = 1): Values {
  return Object.fromEntries(
    Object.entries(fields).flatMap(([key, field]) => {
      const value: unknown = Array.isArray(field) ? field[half] : field;
      return typeof value === 'string' ? [[key, value.toUpperCase()]] : [];
    }),
  );
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
