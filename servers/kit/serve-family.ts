import type { FamilyTool } from './device-tools.ts';
import { type Device, Fleet } from './fleet.ts';
import type { DeviceConfig, Manifest, ServerConfig } from './manifest.ts';
import { serve } from './serve.ts';
import { offerStateResources } from './state-resources.ts';

export interface Family<D extends Device> {
  manifest: Manifest;
  tools: FamilyTool<D>[];
  createDevice(device: DeviceConfig, config: ServerConfig): D;
}

/** Serves a family: its devices stay connected while the process runs, and each has a state resource. */
export function serveFamily<D extends Device>({ manifest, tools, createDevice }: Family<D>): void {
  serve(manifest, (config) => {
    const fleet = new Fleet(config.devices.map((device) => createDevice(device, config)));
    let announce: ((device: Device) => void) | undefined;
    for (const device of fleet.devices) device.start(() => announce?.(device));
    return {
      tools,
      dependencies: { fleet },
      extend(server, era) {
        announce = offerStateResources(server, era, fleet.devices);
      },
      stop: () => Promise.allSettled(fleet.devices.map((device) => device.stop())),
    };
  });
}
