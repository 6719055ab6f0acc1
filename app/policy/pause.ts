import type { SettingsStore } from '../settings/settings-store.ts';
import { Cancellation, Refusal } from './refusal.ts';
import type { Call, Stage } from './stage.ts';

const RESUME = 'Ask the user to resume it from the tray or the window, or with "patchbay resume".';

/** While Patchbay is paused, running calls are cancelled and new ones refused. */
export function pause(settings: SettingsStore): Stage {
  const running = new Set<Call>();
  settings.on('change', () => {
    if (!settings.current.paused) return;
    for (const call of running)
      call.cancel(new Cancellation('PAUSED', 'Patchbay was paused, which cancelled this call.', RESUME));
  });
  return async (call, next) => {
    if (settings.current.paused) throw new Refusal('PAUSED', 'Patchbay is paused.', RESUME);
    running.add(call);
    try {
      return await next(call);
    } finally {
      running.delete(call);
    }
  };
}
