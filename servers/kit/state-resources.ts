import { type ProtocolEra, ResourceNotFoundError, type Server } from '@modelcontextprotocol/server';
import { deviceStateUri } from './device-state.ts';
import type { Device } from './fleet.ts';

const mimeType = 'application/json';

/** Offers each device's state as a resource. Returns the function that tells subscribers of a change. */
export function offerStateResources(
  server: Server,
  era: ProtocolEra,
  devices: readonly Device[],
): (device: Device) => void {
  const byUri = new Map(devices.map((device) => [deviceStateUri(device.config.id), device]));
  const subscribed = new Set<Device>();
  const announced = new Map<Device, string>();

  function find(uri: string): Device {
    const device = byUri.get(uri);
    if (!device) throw new ResourceNotFoundError(uri);
    return device;
  }

  server.registerCapabilities({ resources: { subscribe: true } });
  server.setRequestHandler('resources/list', () => ({
    resources: [...byUri].map(([uri, { config }]) => ({
      uri,
      name: config.name,
      description: `The live state of ${config.name}${config.simulated ? ', a simulated device' : ''}.`,
      mimeType,
    })),
  }));
  server.setRequestHandler('resources/templates/list', () => ({ resourceTemplates: [] }));
  server.setRequestHandler('resources/read', ({ params: { uri } }) => ({
    contents: [{ uri, mimeType, text: JSON.stringify(find(uri).state()) }],
  }));
  server.setRequestHandler('resources/subscribe', ({ params }) => {
    subscribed.add(find(params.uri));
    return {};
  });
  server.setRequestHandler('resources/unsubscribe', ({ params }) => {
    subscribed.delete(find(params.uri));
    return {};
  });

  return (device) => {
    // `lastSeen` moves with every message, and is no news on its own.
    const news = JSON.stringify({ ...device.state(), lastSeen: null });
    if (announced.get(device) === news) return;
    announced.set(device, news);
    // From 2026-07-28 on, the SDK keeps the subscriptions and drops what nobody listens for.
    if (era === 'legacy' && !subscribed.has(device)) return;
    // Sending fails only when the client has gone, and then the process is about to exit.
    server.sendResourceUpdated({ uri: deviceStateUri(device.config.id) }).catch(() => {});
  };
}
