import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

export type Home = ReturnType<typeof homeAt>;

/** Never derived from `XDG_*` or `APPDATA`, which clients strip or redirect. */
export function defaultHome(): Home {
  return homeAt(process.env.PATCHBAY_HOME || join(homedir(), '.patchbay'));
}

/** Where each thing lives in a home folder. */
export function homeAt(folder: string) {
  const root = resolve(folder);
  return {
    root,
    settings: join(root, 'settings.json'),
    secrets: join(root, 'secrets.json'),
    callLog: join(root, 'calls.db'),
    savedRequests: join(root, 'saved-requests.json'),
    automation: join(root, 'automation.json'),
    assistant: join(root, 'assistant.json'),
    conversations: join(root, 'conversations'),
    shellHistory: join(root, 'shell-history.json'),
    workflows: join(root, 'workflows.json'),
    inventory: join(root, 'inventory'),
    serverData: join(root, 'data'),
    bundles: join(root, 'bundles'),
    registryCache: join(root, 'registry-cache.json'),
    pins: join(root, 'pins'),
    backups: join(root, 'backups'),
    removedEntries: join(root, 'removed-entries.json'),
    clientChanges: join(root, 'client-changes.json'),
    logs: join(root, 'logs'),
    hubLog: join(root, 'logs', 'hub.log'),
    startLog: join(root, 'logs', 'start.log'),
    doctorReport: join(root, 'logs', 'doctor-report.txt'),
    serverLogs: join(root, 'logs', 'servers'),
    bin: join(root, 'bin'),
    launcher: join(root, 'bin', 'patchbay-bridge'),
    bridge: join(root, 'bin', 'bridge.cjs'),
    command: join(root, 'bin', 'patchbay'),
    launchRecord: join(root, 'bin', 'launch.json'),
    codeCache: join(root, 'run', 'code-cache'),
    desktop: join(root, 'desktop'),
    run: join(root, 'run'),
    lock: join(root, 'run', 'hub.lock'),
    address: join(root, 'run', 'hub.json'),
    stoppedOnPurpose: join(root, 'run', 'stopped'),
    children: join(root, 'run', 'children.json'),
    knownSettings: join(root, 'run', 'known-settings.json'),
    pageKeys: join(root, 'run', 'page-keys.json'),
  };
}

/** Set to the home's path in every child. It proves whose a leftover process is, and exposes a hub serving itself. */
export const OWNER_VARIABLE = 'PATCHBAY_OWNER';
