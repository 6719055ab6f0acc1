import { z } from 'zod';
import { listDevices } from '../kit/device-tools.ts';
import { startFamily } from '../kit/family.ts';
import type { Fleet } from '../kit/fleet.ts';
import type { ServerConfig } from '../kit/manifest.ts';
import { definePrompt } from '../kit/prompt.ts';
import type { Resource } from '../kit/resources.ts';
import type { Service } from '../kit/service.ts';
import { POSE_NAMES } from './arms/model.ts';
import { Robot } from './robot/robot.ts';
import { freeMoves } from './tools/free-moves.ts';
import { objectMoves } from './tools/object-moves.ts';
import { objectQueries } from './tools/object-queries.ts';
import { seeing } from './tools/seeing.ts';
import { speak } from './tools/speak.ts';
import { upkeep } from './tools/upkeep.ts';

const AXES = 'Lengths are in metres. x points away from the base ("up", "above"), y to the left, and z up.';

const lookPreviewAct = definePrompt({
  name: 'look_preview_act',
  title: 'Look, preview, act',
  description: 'Have an arm do a task, safely.',
  input: {
    task: z.string().optional().describe('Such as "Put the pencil left of the red cube".'),
    device_name: z.string().optional().describe('Which arm, if there are several.'),
  },
  text: ({ task, device_name: name }) =>
    [
      `You control ${name ? `the robot arm ${JSON.stringify(name)}` : 'a robot arm'}. ${AXES}`,
      '1. Look. Call get_system_status, then get_detected_objects. If an object is missing, call move2observation_pose ' +
        'and capture_frame, and give the box of every object in the frame to report_objects. Never guess a coordinate.',
      '2. Preview. Tell the user what you will move where. Call set_joint, move_to_pose, move_to_named_pose and ' +
        'set_gripper without execute first, and read the plan and its checks.',
      '3. Act, one call at a time: pick_place_object or push_object for objects, and execute: true for free motion. ' +
        'Then look again to see that it worked.',
      'A refusal protects the arm or what is near it, so do not work round one. Never repeat a call that is not safe ' +
        'to retry. If anything looks wrong, call stop.',
      ...(task ? [`The task: ${task}`] : []),
    ].join('\n\n'),
});

function jointSchema(robot: Robot): Resource {
  const { id, name } = robot.config;
  return {
    uri: `device://schema/${encodeURIComponent(id)}`,
    name: `${name}: joints`,
    description: `The joints of ${name} with their limits, and its named poses.`,
    mimeType: 'application/json',
    async read() {
      const { model, preferences } = await robot.observe();
      return JSON.stringify({
        model: model.title,
        joints: model.joints.map(({ name, min, max }) => ({ name, min_rad: min, max_rad: max })),
        poses_rad: Object.fromEntries(POSE_NAMES.map((pose) => [pose, model.poses[pose]])),
        joint_step_rad: preferences.maxJointStepRad,
        step_m: preferences.maxStepM,
      });
    },
  };
}

export function start(config: ServerConfig): Service<{ fleet: Fleet<Robot> }> {
  return startFamily(config, {
    tools: [listDevices, ...upkeep, ...objectQueries, ...seeing, ...objectMoves, ...freeMoves, speak],
    prompts: [lookPreviewAct],
    instructions: `Look with get_detected_objects before you move an object, and preview free motion before you execute it. ${AXES}`,
    createDevice: (device) => new Robot(device, config.dataFolder),
    resourcesOf: (robot) => [jointSchema(robot)],
  });
}
