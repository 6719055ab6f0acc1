import type { ToolEntry } from '../gateway/inventory/view.ts';
import { Refusal } from './refusal.ts';
import type { ServerCall, Stage } from './stage.ts';

/** Some clients keep a list for as long as they run, so a tool that left it can still be called. */
export const switches: Stage<ServerCall> = async (call, next) => {
  checkOffered(call.entry);
  return next(call);
};

export function checkOffered({ server, name, enabled, withheld, review }: ToolEntry): void {
  const switchOn = 'Ask the user to switch it on in Patchbay.';
  if (!server.settings.enabled) throw new Refusal('SWITCHED_OFF', `Server "${server.id}" is switched off.`, switchOn);
  if (!enabled) throw new Refusal('SWITCHED_OFF', `The tool ${name} is switched off.`, switchOn);
  if (!withheld) return;
  const nextStep = review
    ? 'Ask the user to review it in Patchbay, or with "patchbay changes".'
    : `Report this to the author of server "${server.id}".`;
  throw new Refusal('WITHHELD', `The tool ${name} is withheld. ${withheld}`, nextStep);
}
