import type { Reading } from '../kit/device-state.ts';
import { type Band, bandOf, decodeAirQuality, fittedSensors, type Sensor } from './protocol/air-quality.ts';
import type { Values } from './protocol/messages.ts';
import type { Status } from './protocol/status.ts';

const LABELS: Record<Sensor, { label: string; unit: string }> = {
  pm25: { label: 'PM2.5', unit: 'µg/m³' },
  pm10: { label: 'PM10', unit: 'µg/m³' },
  dustIndex: { label: 'Dust index', unit: '' },
  temperatureC: { label: 'Temperature', unit: '°C' },
  humidityPercent: { label: 'Humidity', unit: '%' },
  vocIndex: { label: 'VOC index', unit: '' },
  no2Index: { label: 'NO₂ index', unit: '' },
  formaldehydeMgM3: { label: 'Formaldehyde', unit: 'mg/m³' },
  co2Ppm: { label: 'CO₂', unit: 'ppm' },
};

export function summarise({ power, auto, speed, heatMode, nightMode }: Status): string {
  if (!power) return 'Off';
  const pace = auto ? 'auto' : speed !== null && `speed ${speed}`;
  return ['On', pace, heatMode && 'heat mode', nightMode && 'night mode'].filter(Boolean).join(', ');
}

/** The sensors that this unit has, ready for a card. */
export function listReadings(values: Values): Reading[] {
  const air = decodeAirQuality(values);
  return fittedSensors(values).map((key) => {
    const value = air[key];
    if (value === null) return { key, ...LABELS[key], value, reason: air.reasons[key] };
    // The second decimal of a temperature comes from the kelvin offset, not from the sensor.
    const shown = key === 'temperatureC' ? Math.round(value * 10) / 10 : value;
    return { key, ...LABELS[key], value: shown, level: levelOf(bandOf(key, value)) };
  });
}

function levelOf(band: Band | null): Reading['level'] {
  if (band === null) return undefined;
  return band === 'good' || band === 'fair' ? band : 'poor';
}
