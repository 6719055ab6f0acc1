/** Four-letter keys and their text, as on the wire. Any key may be missing. */
export type Values = Readonly<Record<string, string | undefined>>;

export interface Message {
  /** A `state` is whole. A `change` is merged into the last one. */
  kind: 'state' | 'change' | 'sensors';
  values: Values;
}

/** Never throws: what is unknown or malformed gives undefined. */
export function parseMessage(payload: string): Message | undefined {
  const message = parseJson(payload);
  if (!isRecord(message)) return undefined;
  const state = message['product-state'];
  switch (message.msg) {
    case 'CURRENT-STATE':
      return isRecord(state) ? { kind: 'state', values: latest({ ...state, rssi: message.rssi }) } : undefined;
    case 'STATE-CHANGE':
      return isRecord(state) ? { kind: 'change', values: latest(state) } : undefined;
    case 'LOCATION':
      return { kind: 'change', values: latest({ apos: message.apos }) };
    case 'ENVIRONMENTAL-CURRENT-SENSOR-DATA':
      return isRecord(message.data) ? { kind: 'sensors', values: latest(message.data) } : undefined;
    default:
      return undefined;
  }
}

/** Only digits make a number. Words such as OFF, INIT and INV stand where a number is missing. */
export function wholeNumber(value: string | undefined): number | null {
  return value !== undefined && /^\d{1,9}$/.test(value) ? Number(value) : null;
}

export function scaled(value: string | undefined, convert: (raw: number) => number): number | null {
  const raw = wholeNumber(value);
  return raw === null ? null : convert(raw);
}

/** A value is text, or an [old, new] pair. */
function latest(fields: Record<string, unknown>): Values {
  return Object.fromEntries(
    Object.entries(fields).flatMap(([key, field]) => {
      const value: unknown = Array.isArray(field) ? field[1] : field;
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
