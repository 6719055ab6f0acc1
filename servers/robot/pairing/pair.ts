import type { Proof, Settings, Target } from '../../kit/device-kind.ts';
import type { Arm, Survey } from '../arms/arm.ts';
import { Niryo } from '../arms/niryo/niryo.ts';
import { WidowX } from '../arms/widowx/widowx.ts';
import { quoted } from '../failures.ts';
import { Corners, NiryoSettings, parseSettings, WidowXSettings } from '../settings.ts';
import { TYPED_WORKSPACE } from '../table/workspace.ts';
import { ignore } from '../waiting.ts';

const NO_EVENTS = { reading: ignore, lost: ignore };

const ASK_FOR_CORNERS: Proof['question'] = {
  title: "Where is the arm's workspace?",
  description:
    'This arm stores none, and moves no object without one. Measure the area that it may use, in metres from the middle of its base.',
  form: Corners,
  optional: true,
};

export async function pairNiryo(target: Target, signal: AbortSignal): Promise<Proof> {
  const settings = parseSettings(NiryoSettings, target.settings);
  const survey = await inspect(new Niryo(target, settings.rosbridgePort, NO_EVENTS), signal);
  const warnings = [
    !survey.canInterrupt &&
      `rosbridge does not answer on port ${settings.rosbridgePort}, so a move under way cannot be interrupted. Stop will only keep later steps from running.`,
    !survey.tool && 'The arm reports no tool. It needs one to move objects.',
    !survey.calibrated && 'The arm is not calibrated. It will not move until it is.',
  ];
  return proof(survey, 'niryo', settings, warnings);
}

export async function pairWidowX(target: Target, signal: AbortSignal): Promise<Proof> {
  const given = parseSettings(WidowXSettings, target.settings);
  const arm = new WidowX(target, given, NO_EVENTS);
  const { namespace, cameraTopics, ...survey } = await inspect(arm, signal, () => arm.found);
  const { title, joints } = survey.model;
  const [cameraTopic, another] = cameraTopics;
  const warnings = [
    !survey.isSimulated &&
      `Its driver says that this is a ${title}, with ${joints.length} joints. Check that against the arm before it moves: with another model's lengths it could hit the table.`,
    another &&
      !target.settings.cameraTopic &&
      `It has several cameras. On its page, set the camera topic to one of ${quoted(cameraTopics)}.`,
  ];
  return proof(survey, 'widowx', { ...given, namespace, ...(cameraTopic && !another && { cameraTopic }) }, warnings);
}

/** Reads the arm, and neither moves it nor changes a setting. */
async function inspect<More>(arm: Arm, signal: AbortSignal, more?: () => More): Promise<Survey & More> {
  const leave = (): void => arm.close();
  signal.addEventListener('abort', leave);
  try {
    await arm.connect();
    return { ...(await arm.survey({ prepare: false })), ...(more?.() as More) };
  } finally {
    signal.removeEventListener('abort', leave);
    leave();
  }
}

async function proof(
  survey: Survey,
  kind: 'niryo' | 'widowx',
  settings: Settings,
  warnings: unknown[],
): Promise<Proof> {
  const { model, workspaces, fault, isSimulated } = survey;
  const [taught] = workspaces;
  const setUp =
    isSimulated && (await import('../simulator/set-up.ts')).simulatedSetUp(kind, taught?.id ?? TYPED_WORKSPACE);
  return {
    model: model.title,
    simulated: isSimulated || undefined,
    settings: { ...setUp, ...settings },
    warnings: [...warnings, fault?.message].filter((warning) => typeof warning === 'string'),
    question: taught ? undefined : ASK_FOR_CORNERS,
  };
}
