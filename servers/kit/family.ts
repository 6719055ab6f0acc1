import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { deviceStateUri } from './device-state.ts';
import type { FamilyTool } from './device-tools.ts';
import { type Device, Fleet } from './fleet.ts';
import type { DeviceConfig, ServerConfig } from './manifest.ts';
import type { Prompt } from './prompt.ts';
import type { Resource } from './resources.ts';
import { type Changes, offeredTools, type Service } from './service.ts';

/** How long the first list of tools waits to learn what the devices can do. */
const FEATURES_PATIENCE_MS = 2000;

export interface Family<D extends Device> {
  tools: FamilyTool<D>[];
  prompts?: Prompt<{ fleet: Fleet<D> }>[];
  instructions?: string;
  createDevice(device: DeviceConfig): D;
  /** Those besides its state. */
  resourcesOf?(device: D): Resource[];
}

/** Starts a family: its devices stay connected until it stops, and each has a state resource. */
export function startFamily<D extends Device>(
  config: ServerConfig,
  { createDevice, resourcesOf, ...offers }: Family<D>,
): Service<{ fleet: Fleet<D> }> {
  const fleet = new Fleet(config.devices.map((device) => createDevice(device)));
  const changes: Changes = new EventEmitter();
  const describe = (): Resource[] =>
    fleet.devices.flatMap((device) => [stateResource(device), ...(resourcesOf?.(device) ?? [])]);
  const resources = describe();
  const service: Service<{ fleet: Fleet<D> }> = {
    ...offers,
    dependencies: { fleet },
    resources,
    changes,
    stop: () => Promise.allSettled(fleet.devices.map((device) => device.stop())),
  };
  if (fleet.devices.every((device) => device.rename)) {
    service.rename = (names) => {
      for (const device of fleet.devices) device.rename?.(names[device.config.id] ?? device.config.name);
      for (const [index, resource] of describe().entries()) Object.assign(resources[index] ?? {}, resource);
      // The hub then reads every list again, and so sees the resources' new names.
      changes.emit('tools');
    };
  }
  const checkTools = onNews(
    () => offeredTools(service).map(({ listing }) => listing.name),
    () => changes.emit('tools'),
  );
  for (const device of fleet.devices) {
    const checkState = onNews(
      // `lastSeen` moves with every message, and is no news on its own.
      () => ({ ...device.state(), lastSeen: null }),
      () => changes.emit('resource', deviceStateUri(device.config.id)),
    );
    device.start(() => {
      checkTools();
      checkState();
    });
  }
  if (offers.tools.some((tool) => tool.isOffered)) {
    const started = Promise.all(fleet.devices.map((device) => device.started()));
    service.ready = Promise.race([started, sleep(FEATURES_PATIENCE_MS, undefined, { ref: false })]);
  }
  return service;
}

function stateResource(device: Device): Resource {
  const { id, name, simulated } = device.config;
  return {
    uri: deviceStateUri(id),
    name,
    description: `The live state of ${name}${simulated ? ', a simulated device' : ''}.`,
    mimeType: 'application/json',
    read: () => JSON.stringify(device.state()),
  };
}

/** Gives a check that calls `tell` if `look` sees something other than it last did. */
function onNews(look: () => unknown, tell: () => void): () => void {
  let last = JSON.stringify(look());
  return () => {
    const now = JSON.stringify(look());
    if (now === last) return;
    last = now;
    tell();
  };
}
