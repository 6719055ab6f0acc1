import { z } from 'zod';
import { VARIANTS } from '../arms/widowx/kinematics.ts';

const timeScale = z
  .number()
  .positive()
  .default(1)
  .meta({ title: 'Speed of time', description: 'At 10, a move takes a tenth of the time.' });

export const NiryoOptions = z.object({
  firmware: z
    .enum(['3.2', '4.0', '4.1', '5.3', '5.5', '5.6', 'next'])
    .default('5.6')
    .meta({ title: 'Firmware', description: '"next" has real booleans, and has dropped the deprecated moves.' }),
  calibrated: z.boolean().default(true).meta({ title: 'Calibrated' }),
  workspace: z.boolean().default(true).meta({ title: 'Has a stored workspace' }),
  rosbridge: z.boolean().default(true).meta({ title: 'rosbridge answers' }),
  timeScale,
});

export const WidowXOptions = z.object({
  model: z.enum(VARIANTS).default('wx250s').meta({ title: 'Model' }),
  ros: z.int().min(1).max(2).default(2).meta({ title: 'ROS version' }),
  detector: z.boolean().default(true).meta({
    title: 'Lists its objects',
    description: 'A real one cannot, and needs a model or a detector to find them.',
  }),
  timeScale,
});

export type NiryoOptions = z.output<typeof NiryoOptions>;
export type WidowXOptions = z.output<typeof WidowXOptions>;
