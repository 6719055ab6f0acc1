import { z } from 'zod';
import { defineDeviceTool, type FamilyTool } from '../../kit/device-tools.ts';
import { Failure } from '../../kit/failure.ts';
import type { Purifier } from '../driver/purifier.ts';
import { AirQuality } from '../protocol/air-quality.ts';
import { Feature } from '../protocol/features.ts';
import { examine, Finding } from '../protocol/health.ts';
import { FAULT_GROUPS } from '../protocol/messages.ts';
import { decodeStatus, Status } from '../protocol/status.ts';
import { Changed, type Context } from './command.ts';

const getStatus = defineDeviceTool({
  name: 'get_status',
  title: 'Get status',
  description:
    'Ask a Dyson purifier what it is doing now: power, speed, modes, oscillation, heating and filter life. ' +
    'A field is null when the model does not report it. For pollution and temperature, use get_air_quality.',
  input: {},
  output: Status.extend({
    features: z.array(Feature).describe('What this unit can do besides power and speed.'),
    changed: Changed.describe("The purifier's own keys that differed in the last change that it announced."),
  }),
  annotations: { readOnlyHint: true },
  run: (_args, { device }: Context) => device.readStatus(),
});

const getAirQuality = defineDeviceTool({
  name: 'get_air_quality',
  title: 'Get air quality',
  description:
    "Take fresh readings from a Dyson purifier's sensors: particles, gases, temperature and humidity. " +
    'Use it for any question about the air in the room now. A missing reading is null, and "reasons" says why.',
  input: {},
  output: AirQuality,
  annotations: { readOnlyHint: true },
  run: (_args, { device }: Context) => device.readAirQuality(),
});

const Health = z.object({
  healthy: z.boolean().describe('It is online and no finding is a problem.'),
  online: z.boolean(),
  lastSeen: z.string().nullable().describe('When it last answered, in ISO 8601.'),
  findings: z.array(Finding),
  activeFaults: z
    .record(z.enum(FAULT_GROUPS), z.array(z.string()))
    .nullable()
    .describe('The codes that are failing. Healthy units list module codes too. Null if it did not list its faults.'),
  ...Status.pick({
    hepaPercent: true,
    carbonPercent: true,
    filterHours: true,
    filterPercent: true,
    hoursToDeepClean: true,
    warningCode: true,
    lastErrorCode: true,
    rssiDbm: true,
  }).shape,
});

export type Health = z.output<typeof Health>;

const NO_FAULT_LIST: Finding = {
  severity: 'notice',
  text: 'The purifier did not list its faults, so only its filters and warnings were checked.',
};

const checkHealth = defineDeviceTool({
  name: 'check_health',
  title: 'Check health',
  description:
    'Check whether a Dyson purifier needs attention: its connection, filter life, water tank, faults and Wi-Fi signal. ' +
    'Use it when something seems wrong, or to learn when to replace the filter. It also answers for an offline unit.',
  input: {},
  output: Health,
  annotations: { readOnlyHint: true },
  async run(_args, { device }: Context) {
    try {
      const { status, faults } = await device.readHealth();
      const findings = [...examine(status, faults), ...(faults ? [] : [NO_FAULT_LIST])];
      const healthy = findings.every(({ severity }) => severity !== 'problem');
      const { lastSeen } = device.state();
      return { ...status, healthy, online: true, lastSeen, findings, activeFaults: faults ?? null };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const findings: Finding[] = [{ severity: 'problem', text: error.message }];
      const { lastSeen } = device.state();
      return { ...decodeStatus({}), healthy: false, online: false, lastSeen, findings, activeFaults: null };
    }
  },
});

export const monitoringTools: FamilyTool<Purifier>[] = [getStatus, getAirQuality, checkHealth];
