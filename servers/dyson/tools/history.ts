import { z } from 'zod';
import { defineDeviceTool } from '../../kit/device-tools.ts';
import type { Resource } from '../../kit/resources.ts';
import type { Purifier } from '../driver/purifier.ts';
import { historyUri, KEPT_HOURS, PERIODS, type Period } from '../resource-names.ts';
import { History } from '../stored/history.ts';
import { between, type Context } from './command.ts';

export const getAirQualityHistory = defineDeviceTool({
  name: 'get_air_quality_history',
  title: 'Get air quality history',
  description:
    "Look up a Dyson purifier's readings from the last 30 days: the lowest, mean and highest of each, and a series. " +
    'Use it for trends and for questions about the past, such as last night. It also answers for an offline unit.',
  input: {
    hours: z
      .number(`must be more than 0 and at most ${KEPT_HOURS}, which is 30 days`)
      .positive()
      .max(KEPT_HOURS)
      .default(24)
      .describe('How long a period.'),
    until: z.iso
      .datetime({ offset: true, error: 'must be an ISO 8601 time with its offset, like 2030-01-31T07:00:00+01:00' })
      .optional()
      .describe('When the period ends. Leave it out for now.'),
    points: between(1, 500).default(48).describe('About how many points the series may have.'),
  },
  output: History,
  annotations: { readOnlyHint: true },
  run: ({ until, ...span }, { device }: Context) =>
    device.readingLog.history(device.config.id, { ...span, until: until ? Date.parse(until) : undefined }),
});

/** The charts read these, so that an open page does not fill the call log. */
export function historyResources({ config, readingLog }: Purifier): Resource[] {
  return Object.entries(PERIODS).map(([period, { title, ...span }]) => ({
    uri: historyUri(config.id, period as Period),
    name: `${config.name}, the last ${title}`,
    description: `The air quality at ${config.name}${config.simulated ? ', a simulated device,' : ''} over the last ${title}.`,
    mimeType: 'application/json',
    read: () => JSON.stringify(readingLog.history(config.id, span)),
  }));
}
