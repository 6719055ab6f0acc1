import type { Shell } from './shell.ts';

/**
 * On macOS, an app run from its disk image or straight from a download has a path that does not last, and clients
 * would lose it. Gives true if the app has moved, after which Electron starts it again.
 */
export async function offerMoveToApplications({ electron: { app, dialog }, execPath }: Shell): Promise<boolean> {
  if (!app.isPackaged || !/^\/Volumes\/Patchbay[^/]*\/|\/AppTranslocation\//.test(execPath)) return false;
  const { response } = await dialog.showMessageBox({
    type: 'question',
    message: 'Move Patchbay to the Applications folder?',
    detail: 'It is running from a temporary place, where your AI clients will not find it again.',
    buttons: ['Move to Applications', 'Not now'],
    cancelId: 1,
  });
  return response === 0 && app.moveToApplicationsFolder();
}
