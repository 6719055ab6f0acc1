import { z } from 'zod';
import { Readings } from '../protocol/air-quality.ts';

const Summary = z.object({
  min: z.number(),
  mean: z.number(),
  max: z.number(),
  maxAt: z.string().describe('When the highest reading was taken.'),
});

export const History = z.object({
  from: z.string().describe('The start of the period, in ISO 8601.'),
  to: z.string(),
  intervalMinutes: z.number().describe('How long a time each point covers.'),
  note: z.string().optional(),
  summary: z
    .partialRecord(Readings.keyof(), Summary)
    .describe('Over the single readings, for each sensor that gave any in the period.'),
  points: z
    .array(z.object({ at: z.string().describe('The start of its interval.'), ...Readings.partial().shape }))
    .describe('Means, oldest first. An interval without readings is left out, and a sensor without one is null.'),
});

export type History = z.output<typeof History>;
