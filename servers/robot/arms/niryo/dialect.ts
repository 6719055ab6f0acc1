import type { Move } from '../arm.ts';
import { Integer, type Parameter, type Reply } from './codec.ts';
import { isUnknownCommand, wantsParameters } from './replies.ts';

type Send = (command: string, parameters: readonly Parameter[]) => Promise<Reply>;

/**
 * Words a move as this firmware wants it, which only its refusals reveal. A move is sent again only after its form was
 * turned down, when nothing can have moved.
 */
export class Dialect {
  #form: 'frame' | 'no frame' | 'objects' = 'frame';

  async move({ path, to }: Move, send: Send): Promise<Reply> {
    const { x, y, z, roll, pitch, yaw } = to.tip;
    if (this.#form !== 'objects') {
      const reply = await (path === 'joints'
        ? send('MOVE_JOINTS', to.joints)
        : this.#flatPose(path === 'line' ? 'MOVE_LINEAR_POSE' : 'MOVE_POSE', [x, y, z, roll, pitch, yaw], send));
      if (!isUnknownCommand(reply)) return reply;
      this.#form = 'objects';
    }
    // Version 1 means the same orientation on every firmware.
    const version = new Integer(1);
    const angles = Object.fromEntries(to.joints.map((angle, index) => [`joint_${index}`, angle]));
    const position: Parameter =
      path === 'joints'
        ? { ...angles, metadata: { version }, obj_type: 'JOINTS' }
        : { x, y, z, roll, pitch, yaw, metadata: { version, frame: '', length_unit: 'METERS' }, obj_type: 'POSE' };
    return send('MOVE', [position, path === 'line']);
  }

  async #flatPose(command: string, pose: number[], send: Send): Promise<Reply> {
    if (this.#form === 'frame') {
      const reply = await send(command, [...pose, '']);
      if (!wantsParameters(reply, 6)) return reply;
      this.#form = 'no frame';
    }
    return send(command, pose);
  }
}
