import type { EventEmitter } from 'node:events';
import { isIPv4 } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Bonjour, type Service } from 'bonjour-service';
import type { Simulator } from '../../servers/kit/device-kind.ts';
import { messageOf, UserError } from '../errors.ts';
import { log } from '../log.ts';
import type { Settings } from '../settings/schema.ts';

const ASK_AGAIN_MS = 700;
const LOOPBACK = '127.0.0.1';

export interface Announcement {
  serviceType: string;
  instanceName: string;
  hostName: string;
  host: string;
  port: number;
}

/** Asks the network for these service types, and collects the answers that come within `ms`. */
export async function browse(
  serviceTypes: string[],
  scope: Settings['discovery'],
  ms: number,
): Promise<Announcement[]> {
  const failed = Promise.withResolvers<never>();
  const bonjour = open(scope, failed.reject);
  const browsers = serviceTypes.map((type) => ({ serviceType: type, browser: bonjour.find({ type }) }));
  // One question is easily lost on Wi-Fi, and a sleepy device misses it.
  const repeat = setInterval(() => browsers.map(({ browser }) => browser.update()), ASK_AGAIN_MS);
  try {
    await Promise.race([sleep(ms), failed.promise]);
    return browsers.flatMap(({ serviceType, browser }) =>
      browser.services.map((service) => ({
        serviceType,
        instanceName: service.name,
        hostName: service.host,
        host: addressOf(service),
        port: service.port,
      })),
    );
  } catch (error) {
    throw new UserError(
      'DISCOVERY_FAILED',
      `Patchbay cannot listen for devices (${messageOf(error)}).`,
      "Enter the device's address by hand.",
    );
  } finally {
    clearInterval(repeat);
    bonjour.destroy();
  }
}

/** Announces a simulator to this computer only, since it listens nowhere else. Returns the function that stops. */
export function announce(
  serviceType: string,
  { instanceName, port }: Simulator,
  scope: Settings['discovery'],
): () => void {
  const bonjour = open({ ...scope, interface: LOOPBACK }, (error) =>
    log.warn(`It cannot be discovered: ${messageOf(error)}.`),
  );
  const host = `${instanceName.replace(/\W|_/g, '-')}.local`;
  const service = bonjour.publish({ name: instanceName, type: serviceType, port, host });
  // The library would list this computer's network addresses. It reads the records only after probing for the name.
  const records = service.records().filter(({ type }) => type !== 'A' && type !== 'AAAA');
  service.records = () => [...records, { name: host, type: 'A', ttl: 120, data: LOOPBACK }];
  return () => bonjour.destroy();
}

function open(scope: Settings['discovery'], onError: (error: unknown) => void): Bonjour {
  // A socket that is bound to one address gets no multicast.
  const bonjour = new Bonjour({ ...scope, bind: '0.0.0.0' } as object, onError);
  // The library leaves its socket's errors unhandled, which would end the process.
  (bonjour as unknown as { server: { mdns: EventEmitter } }).server.mdns.on('error', onError);
  return bonjour;
}

/** An answer can list no address at all, or one on a network that we are not on. */
function addressOf({ addresses = [], referer, host }: Service): string {
  const sender = referer?.address;
  return (
    addresses.find((address) => address === sender) ?? addresses.find((address) => isIPv4(address)) ?? sender ?? host
  );
}
