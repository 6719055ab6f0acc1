import { z } from 'zod';
import type { Manifest } from '../kit/manifest.ts';
import { niryoDiscovery, widowxDiscovery } from './pairing/announcements.ts';
import {
  NIRYO_PORT,
  NiryoPreferences,
  NiryoSettings,
  ROSBRIDGE_PORT,
  WidowXPreferences,
  WidowXSettings,
} from './settings.ts';
import { NiryoOptions, WidowXOptions } from './simulator/options.ts';

export const manifest: Manifest = {
  kind: 'robot',
  title: 'Robot arms',
  description: 'Have a Niryo Ned2 or a WidowX 250 find, pick, place and push objects, with every move checked first.',
  settings: z.object({}),
  askBefore: [
    'pick_place_object',
    'pick_object',
    'place_object',
    'push_object',
    'move2by',
    'move2observation_pose',
    'calibrate',
    'clear_collision_detected',
  ],
  askBeforeActing: [
    'set_joint',
    'move_to_pose',
    'move_to_named_pose',
    'set_gripper',
    'get_detected_objects',
    'get_detected_object',
    'get_detected_objects_sorted',
    'get_largest_detected_object',
    'get_smallest_detected_object',
    'get_largest_free_space_with_center',
  ],
  stops: ['stop'],
  deviceKinds: [
    {
      kind: 'niryo',
      title: 'Niryo arm',
      defaultPort: NIRYO_PORT,
      settings: NiryoSettings,
      preferences: NiryoPreferences,
      discovery: niryoDiscovery,
      search: {
        // Its own hotspot, a direct cable, and the vendor's simulator.
        fixedAddresses: ['10.10.10.10', '169.254.200.200', '127.0.0.1'],
        probe: async (address, signal) => (await import('./pairing/probe.ts')).probeNiryo(address, signal),
      },
      pair: async (target, signal) => (await import('./pairing/pair.ts')).pairNiryo(target, signal),
      simulatorOptions: NiryoOptions,
      simulate: async (request) => (await import('./simulator/niryo.ts')).simulateNiryo(request),
    },
    {
      kind: 'widowx',
      title: 'WidowX arm',
      defaultPort: ROSBRIDGE_PORT,
      settings: WidowXSettings,
      preferences: WidowXPreferences,
      discovery: widowxDiscovery,
      search: { probe: async (address, signal) => (await import('./pairing/probe.ts')).probeWidowX(address, signal) },
      pair: async (target, signal) => (await import('./pairing/pair.ts')).pairWidowX(target, signal),
      simulatorOptions: WidowXOptions,
      simulate: async (request) => (await import('./simulator/widowx.ts')).simulateWidowX(request),
    },
  ],
};
