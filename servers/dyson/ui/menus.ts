import type { PanelStatus } from '../device-state.ts';
import type { Feature } from '../protocol/features.ts';
import { HUMIDITY_TARGETS, sweepWidths, TILT_DEGREES } from '../protocol/limits.ts';

export interface Menu {
  label: string;
  /** The label of what is so now. It need not be among the choices. */
  current: string;
  disabled?: boolean;
  choices: { label: string; tool: string; args?: Record<string, unknown> }[];
}

const TIMER_MINUTES = [15, 30, 60, 120, 240, 480];
const BREEZE = 'Breeze';

/** One menu for each feature of this unit that is a choice among a few settings. */
export function menusFor(status: PanelStatus): Menu[] {
  const breeze = status.features.includes('breeze') ? [{ label: BREEZE, tool: 'enable_breeze' }] : [];
  const byDegrees = (tool: string, all: number[]): Menu['choices'] => [
    ...all.map((degrees) => ({ label: `${degrees}°`, tool, args: { degrees } })),
    ...breeze,
  ];
  const menus: Partial<Record<Feature, Menu>> = {
    'sleep timer': {
      label: 'Sleep timer',
      current: status.power && status.sleepTimerMinutes ? `${duration(status.sleepTimerMinutes)} left` : 'Off',
      disabled: !status.power,
      choices: [0, ...TIMER_MINUTES].map((minutes) => ({
        label: minutes ? duration(minutes) : 'Off',
        tool: 'set_sleep_timer',
        args: { minutes },
      })),
    },
    'sweep angles': {
      label: 'Sweep',
      current: sweepOf(status),
      choices: byDegrees('set_sweep_width', sweepWidths(status.features)),
    },
    tilt: {
      label: 'Tilt',
      current: status.tiltBreeze ? BREEZE : `${status.tiltDegrees ?? '–'}°`,
      choices: byDegrees('set_tilt', TILT_DEGREES),
    },
    'airflow direction': {
      label: 'Airflow',
      current: status.frontAirflow ? 'Front' : 'Back',
      choices: byWord('set_airflow_direction', 'direction', ['Front', 'Back']),
    },
    'airflow focus': {
      label: 'Airflow',
      current: status.focusedAirflow ? 'Focused' : 'Diffuse',
      choices: byWord('set_airflow_focus', 'focus', ['Focused', 'Diffuse']),
    },
    humidifying: {
      label: 'Humidify',
      current: humidityOf(status),
      choices: [
        { label: 'Off', tool: 'stop_humidifying' },
        { label: 'Auto', tool: 'start_humidifying' },
        ...HUMIDITY_TARGETS.map((percent) => ({
          label: `${percent}%`,
          tool: 'start_humidifying',
          args: { target_percent: percent },
        })),
      ],
    },
  };
  return status.features.flatMap((feature) => menus[feature] ?? []);
}

function byWord(tool: string, argument: string, labels: string[]): Menu['choices'] {
  return labels.map((label) => ({ label, tool, args: { [argument]: label.toLowerCase() } }));
}

function sweepOf({ anglePreset, angleLow, angleHigh }: PanelStatus): string {
  if (anglePreset === 'BRZE') return BREEZE;
  if (anglePreset === 'CUST') return angleLow === angleHigh ? `At ${angleLow}°` : `${angleLow}°–${angleHigh}°`;
  return Number(anglePreset) ? `${Number(anglePreset)}°` : 'Other';
}

function humidityOf({ humidify, humidifyAuto, humidityTarget }: PanelStatus): string {
  if (!humidify) return 'Off';
  return humidifyAuto ? 'Auto' : `${humidityTarget}%`;
}

function duration(minutes: number): string {
  const [hours, rest] = [Math.floor(minutes / 60), minutes % 60];
  if (hours === 0) return `${rest} min`;
  return rest === 0 ? `${hours} h` : `${hours}:${String(rest).padStart(2, '0')} h`;
}
