import { setTimeout as sleep } from 'node:timers/promises';
import { readVersioned } from '../../servers/kit/files/json-file.ts';
import type { Api } from '../api/router.ts';
import { stopRunningHub } from '../api/stop-running-hub.ts';
import { UserError } from '../errors.ts';
import { type Hub, type HubOptions, startHub } from '../hub.ts';
import { SETTINGS_VERSION, settingsSchema } from '../settings/schema.ts';

const PATIENCE_MS = 30_000;

export type DesktopHub = Hub & { api: Api };

/** Starts the hub, first having a headless one hand its bridges over. */
export async function takeOverHome(options: HubOptions): Promise<DesktopHub> {
  // A hub that works must not be stopped for one that cannot start.
  readVersioned(options.home.settings, SETTINGS_VERSION, settingsSchema);
  // A hub that is starting or stopping holds the home without answering, so this may take several tries.
  for (const started = performance.now(); ; await sleep(50)) {
    await stopRunningHub(options.home, 'hand-over');
    try {
      const hub = await startHub(options);
      return { ...hub, api: await hub.loadApi() };
    } catch (error) {
      const isTaken = error instanceof UserError && error.code === 'ALREADY_RUNNING';
      if (!isTaken || performance.now() - started > PATIENCE_MS) throw error;
    }
  }
}
