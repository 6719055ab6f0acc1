/** The JSON text of a device's subscribable state resource, which cards and the tray show. */
export interface DeviceState<Status = Record<string, unknown>> {
  online: boolean;
  /** ISO 8601 time of the last message from the device. */
  lastSeen: string | null;
  /** Why the device is offline, and what to try. Null while it is online or first connecting. */
  problem: string | null;
  /** Set while the device rejects its credential, which only pairing it again can cure. */
  needsPairing?: boolean;
  /** A few words, such as "On, speed 4". */
  summary: string;
  /** The most telling first. Empty while offline, so that nothing stale shows. */
  readings: Reading[];
  /** ISO 8601. Past it, a copy of `readings` is stale, even if no notice of a change has come. */
  readingsFreshUntil?: string;
  /** The family's own fields, for its panel. Null while offline. */
  status: Status | null;
}

export interface Reading {
  key: string;
  label: string;
  value: number | null;
  unit: string;
  /** Why `value` is null. */
  reason?: string;
  level?: 'good' | 'fair' | 'poor';
}

export function deviceStateUri(deviceId: string): string {
  return `device://state/${encodeURIComponent(deviceId)}`;
}
