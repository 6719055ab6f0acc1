import type { Metric } from '../kit/manifest.ts';
import type { Sensor } from './protocol/air-quality.ts';

/** Each sensor's name in a trigger's condition, and how it is shown. */
export const SENSOR_LABELS: Record<Sensor, Omit<Metric, 'reading'>> = {
  pm25: { name: 'pm25', label: 'PM2.5', unit: 'µg/m³' },
  pm10: { name: 'pm10', label: 'PM10', unit: 'µg/m³' },
  dustIndex: { name: 'dust', label: 'Dust index', unit: '' },
  temperatureC: { name: 'temperature', label: 'Temperature', unit: '°C' },
  humidityPercent: { name: 'humidity', label: 'Humidity', unit: '%' },
  vocIndex: { name: 'voc', label: 'VOC index', unit: '' },
  no2Index: { name: 'no2', label: 'NO₂ index', unit: '' },
  formaldehydeMgM3: { name: 'formaldehyde', label: 'Formaldehyde', unit: 'mg/m³' },
  co2Ppm: { name: 'co2', label: 'CO₂', unit: 'ppm' },
};

export const METRICS: Metric[] = Object.entries(SENSOR_LABELS).map(([reading, labels]) => ({ reading, ...labels }));
