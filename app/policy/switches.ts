import { Refusal } from './refusal.ts';
import type { Stage } from './stage.ts';

/** Some clients keep a list for as long as they run, so a tool that left it can still be called. */
export const switches: Stage = async (call, next) => {
  const { entry, tool } = call;
  const switchOn = 'Ask the user to switch it on in Patchbay.';
  if (entry?.server.settings.enabled === false)
    throw new Refusal('SWITCHED_OFF', `Server "${entry.server.id}" is switched off.`, switchOn);
  if (entry?.enabled === false) throw new Refusal('SWITCHED_OFF', `The tool ${tool} is switched off.`, switchOn);
  if (entry?.withheld) {
    throw new Refusal(
      'WITHHELD',
      `The tool ${tool} is withheld. ${entry.withheld}`,
      `Report this to the author of server "${entry.server.id}".`,
    );
  }
  return next(call);
};
