import type { PairedView } from '../../api/routers/devices.ts';
import type { PairingStep } from '../../devices/pairing/wizard.ts';
import { messageOf, UserError } from '../../errors.ts';
import type { JsonObject } from '../../protocol/messages.ts';
import { api } from '../hub-api.ts';
import { note } from '../output.ts';
import { askFor, type Given, givenFor, keysToAsk, missing, skips } from './answers.ts';

type Progress = Awaited<ReturnType<typeof api.devices.wizard.answer.mutate>>;

/** Answers each step from the flags, and at a terminal asks for the rest. */
export async function runWizard(first: PairingStep, given: Given): Promise<PairedView> {
  let step = first;
  for (;;) {
    const progress = await take(step, given).catch((error) => Promise.reject(resumable(step, error)));
    if (progress?.paired) {
      if (progress.step) note(`To add another device of this account, pair with --resume ${step.session}.`);
      return progress.paired;
    }
    if (!progress?.step) {
      await api.devices.wizard.cancel.mutate({ session: step.session });
      throw new UserError('CANCELLED', 'Nothing was saved.', 'Run the command again when you are ready.');
    }
    step = progress.step;
  }
}

/** Gives undefined if the person cancels. A step that fails is sent again only with new answers from them. */
async function take(step: PairingStep, flags: Given): Promise<Progress | undefined> {
  for (const warning of step.warnings ?? []) note(warning);
  if (!step.choice) note([step.title.replace(/\b$/, '.'), step.description].join(' ').trim());
  const given = await givenFor(step, flags);
  const send = (values: JsonObject): Promise<Progress> =>
    api.devices.wizard.answer.mutate({ session: step.session, index: step.index, values });
  if (step.optional && Object.keys(given).length === 0 && (await skips(step))) return send({});
  let typed: JsonObject | undefined = {};
  for (let isRetry = false; ; isRetry = true) {
    const keys = keysToAsk(step, given, isRetry);
    if (keys.length > 0 && !process.stdin.isTTY) throw missing(step, keys);
    if (keys.length > 0) typed = await askFor(step, keys, { ...step.values, ...typed });
    if (!typed) return undefined;
    try {
      return await send({ ...step.values, ...typed, ...given });
    } catch (error) {
      if (keys.length === 0) throw error;
      note(messageOf(error));
    }
  }
}

/** Starting afresh could cost another emailed code. */
function resumable({ index, session }: PairingStep, error: unknown): unknown {
  if (index === 0) return error;
  return new Error(`${messageOf(error)}\nTo go on from this step within 15 minutes, add --resume ${session}.`);
}
