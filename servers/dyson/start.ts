import { setTimeout as sleep } from 'node:timers/promises';
import { listDevices } from '../kit/device-tools.ts';
import { startFamily } from '../kit/family.ts';
import type { Fleet } from '../kit/fleet.ts';
import type { ServerConfig } from '../kit/manifest.ts';
import type { Service } from '../kit/service.ts';
import { Purifier } from './driver/purifier.ts';
import { TIMING, type Timing } from './driver/timing.ts';
import { Presets } from './stored/presets.ts';
import { ReadingLog } from './stored/reading-log.ts';
import { UnitMemories } from './stored/unit-memories.ts';
import { airflowTools } from './tools/airflow.ts';
import { climateTools } from './tools/climate.ts';
import { fanTools } from './tools/fan.ts';
import { getAirQualityHistory, historyResources } from './tools/history.ts';
import { monitoringTools } from './tools/monitoring.ts';
import { presetsResource, presetTools } from './tools/presets.ts';

export function start(config: ServerConfig, timing: Timing = TIMING): Service<{ fleet: Fleet<Purifier> }> {
  const { installationId, dataFolder } = config;
  const memories = new UnitMemories(dataFolder);
  const readingLog = new ReadingLog(dataFolder);
  const presets = new Presets(dataFolder);
  const service = startFamily<Purifier>(config, {
    tools: [
      ...fanTools,
      ...monitoringTools,
      getAirQualityHistory,
      listDevices,
      ...presetTools(presets),
      ...airflowTools,
      ...climateTools,
    ],
    createDevice: (device) => new Purifier(device, { installationId, timing, memories, readingLog }),
    resourcesOf: historyResources,
  });
  // Only a unit that has never answered can add to the tools, so an unplugged one does not hold up the list.
  const newcomers = service.dependencies.fleet.devices.filter(({ features }) => !features);
  return {
    ...service,
    resources: [...(service.resources ?? []), presetsResource(presets)],
    ready: Promise.race([
      Promise.all(newcomers.map((device) => device.started())),
      sleep(timing.firstFeaturesMs, undefined, { ref: false }),
    ]),
    async stop() {
      await service.stop?.();
      memories.save();
      readingLog.close();
    },
  };
}
