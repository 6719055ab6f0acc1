import type { Reading } from '../kit/device-state.ts';
import { SENSOR_LABELS } from './metrics.ts';
import { type Band, bandOf, decodeAirQuality, fittedSensors } from './protocol/air-quality.ts';
import type { Feature } from './protocol/features.ts';
import { examine, type Finding, filterLeft } from './protocol/health.ts';
import type { Values } from './protocol/messages.ts';
import type { Status } from './protocol/status.ts';

/** The `status` of a purifier's state resource. */
export type PanelStatus = Status & { features: Feature[]; filterLeft: number | null; findings: Finding[] };

export function panelStatus(status: Status, features: Feature[]): PanelStatus {
  return { ...status, features, filterLeft: filterLeft(status), findings: examine(status) };
}

export function summarise({ power, auto, speed, heatMode, heatTargetC, humidify, nightMode }: Status): string {
  if (!power) return 'Off';
  const pace = auto ? 'auto' : speed !== null && `speed ${speed}`;
  const heat = heatTargetC === null ? 'heat mode' : `heat to ${Math.round(heatTargetC)} °C`;
  return ['On', pace, heatMode && heat, humidify && 'humidifying', nightMode && 'night mode']
    .filter(Boolean)
    .join(', ');
}

/** The sensors that this unit has, ready for a card. */
export function listReadings(values: Values): Reading[] {
  const air = decodeAirQuality(values);
  return fittedSensors(values).map((key) => {
    const { label, unit } = SENSOR_LABELS[key];
    const value = air[key];
    if (value === null) return { key, label, unit, value, reason: air.reasons[key] };
    // The second decimal of a temperature comes from the kelvin offset, not from the sensor.
    const shown = key === 'temperatureC' ? Math.round(value * 10) / 10 : value;
    return { key, label, unit, value: shown, level: levelOf(bandOf(key, value)) };
  });
}

function levelOf(band: Band | null): Reading['level'] {
  if (band === null) return undefined;
  return band === 'good' || band === 'fair' ? band : 'poor';
}
