import type { DeviceConfig } from '../../kit/manifest.ts';
import { refusal } from '../failures.ts';
import {
  NiryoPreferences,
  NiryoSettings,
  type Preferences,
  parseSettings,
  WidowXPreferences,
  WidowXSettings,
} from '../settings.ts';
import type { Arm, ArmEvents } from './arm.ts';
import { Niryo } from './niryo/niryo.ts';
import { WidowX } from './widowx/widowx.ts';

export function createArm(config: DeviceConfig, events: ArmEvents): { arm: Arm; preferences: Preferences } {
  const { kind, name, settings } = config;
  if (kind === 'niryo') {
    const { rosbridgePort } = parseSettings(NiryoSettings, settings);
    return { arm: new Niryo(config, rosbridgePort, events), preferences: parseSettings(NiryoPreferences, settings) };
  }
  if (kind !== 'widowx') throw refusal('INVALID_SETTINGS', `${name} has no known kind.`, 'Set it to niryo or widowx.');
  const preferences = parseSettings(WidowXPreferences, settings);
  const options = { ...parseSettings(WidowXSettings, settings), cameraTopic: preferences.cameraTopic };
  return { arm: new WidowX(config, options, events), preferences };
}
