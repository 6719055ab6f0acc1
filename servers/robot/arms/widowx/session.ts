import { once } from 'node:events';
import type { Address } from '../../../kit/device-kind.ts';
import { refusal } from '../../failures.ts';
import type { OwnDetector } from '../arm.ts';
import type { ArmModel } from '../model.ts';
import { Rosbridge, readJointState } from '../rosbridge.ts';
import { findNamespace, modelOf, readInfo, SIMULATOR_TOPIC } from './identify.ts';
import { JointFeed } from './joint-feed.ts';
import type { Variant } from './kinematics.ts';
import { standInDetector } from './stand-in.ts';

export interface WidowXOptions {
  namespace?: string;
  model?: Variant;
  cameraTopic?: string;
}

/** One connection to a WidowX. It ends with its feed. */
export interface Session {
  bridge: Rosbridge;
  feed: JointFeed;
  namespace: string;
  model: ArmModel;
  isSimulated: boolean;
  /** Only the simulator has one. */
  detector?: OwnDetector;
  cameraTopics: string[];
}

/** Resolves once the arm is known, and has sent its first joint state. */
export async function openSession(address: Address, options: WidowXOptions): Promise<Session> {
  const feed = new JointFeed();
  const bridge = await Rosbridge.open(address, () => feed.end());
  feed.once('lost', () => bridge.close());
  try {
    const topics = await bridge.topics();
    const namespace = options.namespace?.replace(/^\/+|\/+$/g, '') || findNamespace(topics);
    bridge.advertise(`/${namespace}/commands/joint_group`, 'interbotix_xs_msgs/JointGroupCommand');
    bridge.advertise(`/${namespace}/commands/joint_single`, 'interbotix_xs_msgs/JointSingleCommand');
    const model = modelOf(await readInfo(bridge, namespace, 'arm'), namespace, options.model);
    const names = ['left_finger', ...model.joints.map(({ name }) => name)];
    bridge.subscribe(`/${namespace}/joint_states`, 'sensor_msgs/JointState', (message) => {
      const state = readJointState(message, names);
      if (!state) return;
      const [finger = 0, ...arm] = state.angles;
      feed.push({ arm, finger, seconds: state.seconds });
    });
    feed.expect();
    await Promise.race([once(feed, 'state'), once(feed, 'lost')]);
    if (!feed.latest)
      throw refusal('ARM_SILENT', `"${namespace}" publishes no joint states.`, 'Check that the arm has power and USB.');
    const cameraTopics = [...topics.keys()].filter((name) => topics.get(name) === 'sensor_msgs/CompressedImage');
    const isSimulated = topics.has(SIMULATOR_TOPIC);
    const detector = isSimulated ? await standInDetector(bridge) : undefined;
    return { bridge, feed, namespace, model, isSimulated, detector, cameraTopics };
  } catch (error) {
    bridge.close();
    throw error;
  }
}
