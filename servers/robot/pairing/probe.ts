import type { Address, Identity } from '../../kit/device-kind.ts';
import { Link } from '../arms/niryo/link.ts';
import { readHardware } from '../arms/niryo/survey.ts';
import { Rosbridge } from '../arms/rosbridge.ts';
import { namespacesIn, SIMULATOR_TOPIC } from '../arms/widowx/identify.ts';
import { ROSBRIDGE_PORT } from '../settings.ts';
import { endsWithin, ignore } from '../waiting.ts';
import { niryoTitle } from './announcements.ts';

const BUSY_AFTER_MS = 1000;

/** Sends one whole harmless request, and leaves at once. An arm that is serving another client is known by its topics. */
export async function probeNiryo(
  address: Address,
  signal: AbortSignal,
  rosbridgePort = ROSBRIDGE_PORT,
): Promise<Identity | undefined> {
  const link = await Link.open(address, ignore, signal);
  try {
    const hardware = readHardware(link);
    if (await endsWithin(BUSY_AFTER_MS, hardware)) {
      const { model, simulatedRosbridgePort } = await hardware;
      return { model: niryoTitle(model), settings: {}, ...(simulatedRosbridgePort && { simulated: true }) };
    }
  } finally {
    link.close();
  }
  const topics = await topicsAt({ host: address.host, port: rosbridgePort }, signal);
  const isNiryo = [...topics.keys()].some((topic) => topic.startsWith('/niryo_robot'));
  return isNiryo ? { model: 'Niryo, in use', settings: {} } : undefined;
}

export async function probeWidowX(address: Address, signal: AbortSignal): Promise<Identity | undefined> {
  const topics = await topicsAt(address, signal);
  const [namespace, another] = namespacesIn(topics);
  if (namespace === undefined) return undefined;
  const simulated = topics.has(SIMULATOR_TOPIC) || undefined;
  if (another) return { model: 'Several Interbotix arms', settings: {} };
  return { model: `Interbotix ${namespace}`, settings: { namespace }, simulated };
}

async function topicsAt(address: Address, signal: AbortSignal): Promise<Map<string, string>> {
  const bridge = await Rosbridge.open(address, ignore, signal);
  try {
    return await bridge.topics();
  } finally {
    bridge.close();
  }
}
