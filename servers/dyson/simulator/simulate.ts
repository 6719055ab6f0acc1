import { randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { Aedes, type AedesOptions } from 'aedes';
import type { Settings, Simulator } from '../../kit/device-kind.ts';
import { Failure } from '../../kit/failure.ts';
import { SIMULATED_SERIAL } from '../models.ts';
import { type PurifierSettings, parseSettings } from '../settings.ts';
import { PRODUCT_TYPES, SimulatorOptions } from './models.ts';
import { Unit } from './unit.ts';

export interface SimulatedPurifier extends Simulator {
  settings: PurifierSettings;
  unit: Unit;
  broker: Aedes;
}

const HOST = '127.0.0.1';
const CONNACK_LEVEL_REFUSED = Uint8Array.of(0x20, 0x02, 0x00, 0x01);

/** Starts a simulated purifier. Like a real one, it is its own MQTT broker. */
export async function simulate(
  request: { port?: number; settings?: Settings; options?: Settings } = {},
): Promise<SimulatedPurifier> {
  const { model, loseEvery } = SimulatorOptions.parse(request.options ?? {});
  const settings = parseSettings({
    serial: request.settings?.serial ?? `${SIMULATED_SERIAL}${randomInt(1000, 10_000)}`,
    productType: request.settings?.productType ?? PRODUCT_TYPES[model],
    credential: request.settings?.credential ?? randomBytes(64).toString('base64'),
  });
  const root = `${settings.productType}/${settings.serial}`;
  const broker = await Aedes.createBroker(doorkeeping(settings, root));
  const unit = new Unit(settings.productType, (leaf, payload) => {
    const topic = `${root}/status/${leaf}`;
    if (!broker.closed) broker.publish({ cmd: 'publish', topic, payload, qos: 0, dup: false, retain: false }, () => {});
  });
  if (loseEvery) unit.loseEvery = loseEvery;
  broker.on('publish', ({ topic, payload }) => {
    if (topic === `${root}/command`) unit.receive(payload.toString());
  });

  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
    broker.handle(socket);
  });
  async function stop(): Promise<void> {
    const closed = new Promise((resolve) => server.close(resolve));
    for (const socket of sockets) socket.destroy();
    await Promise.all([closed, new Promise<void>((resolve) => broker.close(resolve))]);
  }

  try {
    await once(server.listen(request.port ?? 0, HOST), 'listening');
  } catch (error) {
    await stop();
    throw new Failure({
      code: 'PORT_UNAVAILABLE',
      reason: `The simulated purifier cannot listen on port ${request.port} (${(error as NodeJS.ErrnoException).code}).`,
      nextStep: 'Choose another port, or give none to get a free one.',
      retrySafe: true,
    });
  }
  const { port } = server.address() as AddressInfo;
  const instanceName = `${settings.productType}_${settings.serial}`;
  return { host: HOST, port, settings, instanceName, unit, broker, stop };
}

function doorkeeping({ serial, credential }: PurifierSettings, root: string): AedesOptions {
  return {
    preConnect(client, packet, done) {
      if (packet.protocolVersion === 3) done(null, true);
      else client.conn.end(CONNACK_LEVEL_REFUSED, () => done(new Error('Only MQTT 3.1 is spoken'), false));
    },
    authenticate(_client, username, password, done) {
      if (username === serial && password?.toString() === credential) return done(null, true);
      done(Object.assign(new Error('Login refused'), { returnCode: username === serial ? 4 : 5 }), false);
    },
    // An error here drops the connection, which is all that recent firmware says about a wrong root or a wildcard.
    authorizeSubscribe(_client, subscription, done) {
      const { topic } = subscription;
      if (topic.startsWith(`${root}/status/`) && !/[#+]/.test(topic)) done(null, subscription);
      else done(new Error('Unknown topic'));
    },
  };
}
