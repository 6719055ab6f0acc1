import { homedir } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { readVersioned } from '../../servers/kit/files/json-file.ts';
import type { Parts } from '../api/context.ts';
import { ChangeLog } from '../clients/change-log.ts';
import { Clients } from '../clients/clients.ts';
import { machineFor, type Terminal } from '../clients/machine.ts';
import { UserError } from '../errors.ts';
import type { Home } from '../home/home.ts';
import type { Installation } from '../home/installation.ts';
import { launchEntry } from '../home/launcher.ts';
import { openSystemKeychain } from '../secrets/keychain.ts';
import { Mask } from '../secrets/mask.ts';
import { SecretStore } from '../secrets/secret-store.ts';
import { SETTINGS_VERSION, type Settings, settingsSchema } from '../settings/schema.ts';
import { atMost } from '../waiting.ts';
import { check, type Finding, failureFrom, fromMessage, ok, type Verdict } from './finding.ts';
import { reportOf } from './report.ts';
import { checkClients, checkDevice, checkServer, type Known } from './set-up-checks.ts';
import {
  checkDisk,
  checkFreePort,
  checkHome,
  checkKeychain,
  checkLauncher,
  checkListener,
  checkNode,
} from './system-checks.ts';

const STARTS_AT_ONCE = 4;
const PATIENCE_MS = { keychain: 5000, server: 5000, allServers: 20_000, devices: 3000 };

export interface Diagnosis {
  /** False if any finding is a failure. */
  healthy: boolean;
  findings: Finding[];
  /** Plain text to send to someone who helps. */
  report: string;
}

interface Patient extends Known {
  home: Home;
  installation: Installation;
  clients: Clients;
  terminal?: Terminal;
  hub: Verdict;
  /** Why `secrets` is absent. */
  secretsError?: unknown;
}

export async function examineRunning(parts: Parts, terminal?: Terminal): Promise<Diagnosis> {
  const { secrets, servers, feed } = parts;
  await atMost(PATIENCE_MS.keychain, secrets.load());
  const untried = servers.all().filter(({ settings }) => settings.enabled);
  const tryInTurn = async (): Promise<void> => {
    for (let server = untried.shift(); server; server = untried.shift())
      await atMost(PATIENCE_MS.server, server.tryOut());
  };
  await atMost(PATIENCE_MS.allServers, Promise.all(Array.from({ length: STARTS_AT_ONCE }, tryInTurn)));
  untried.length = 0;
  // The hub may have been started for this check.
  const isConnecting = (): boolean => feed.state.devices.some(({ state }) => !state.online && !state.problem);
  for (let waited = 0; waited < PATIENCE_MS.devices && isConnecting(); waited += 100) await sleep(100);
  const { state } = feed;
  const hub = ok(`Patchbay ${state.version} is running${state.desktop ? ' as the desktop app' : ' headless'}.`);
  if (state.paused)
    Object.assign(hub, fromMessage('warning', 'Patchbay is paused. Resume it, or every call is refused.'));
  return examine({ ...parts, terminal, state, hub });
}

/** Checks what can be checked from the files alone. `why` is what kept the hub from answering. */
export async function examineStopped(home: Home, installation: Installation, why: unknown): Promise<Diagnosis> {
  const clients = new Clients({
    home,
    clientChanges: new ChangeLog(home.clientChanges),
    machineFor,
    entryFor: (client) => launchEntry(home, installation, client),
  });
  const patient: Patient = { home, installation, clients, hub: failureFrom(why) };
  try {
    const secrets: SecretStore = new SecretStore(home.secrets, (lastBus) => {
      // A check must not move secrets into the keychain.
      if (secrets.status.location !== 'keychain') throw new Error('it is not in use');
      return openSystemKeychain(lastBus);
    });
    if (
      !(await atMost(
        PATIENCE_MS.keychain,
        secrets.load().then(() => true),
      ))
    )
      throw new UserError(
        'KEYCHAIN_UNAVAILABLE',
        'The system keychain does not answer.',
        'Unlock it, and check again.',
      );
    patient.secrets = secrets;
  } catch (error) {
    patient.secretsError = error;
  }
  return examine({ ...patient, terminal: { homeFolder: homedir(), env: process.env } });
}

async function examine(patient: Patient): Promise<Diagnosis> {
  const { home, secrets, state } = patient;
  let settings: Settings = settingsSchema.parse({ version: SETTINGS_VERSION });
  const settingsFinding = await check('Settings', () => {
    const read = readVersioned(home.settings, SETTINGS_VERSION, settingsSchema);
    settings = read ?? settings;
    return ok(read ? `${home.settings} is valid.` : 'None are saved yet.');
  });
  const all = await Promise.all([
    check('Node', () => checkNode(patient.installation)),
    check('Home', () => checkHome(home)),
    check('Disk', () => checkDisk(home)),
    settingsFinding,
    check('Keychain', () =>
      secrets ? checkKeychain(secrets.status, settings.useKeychain) : failureFrom(patient.secretsError),
    ),
    check('Launcher', () => checkLauncher(home)),
    check('Hub', () => patient.hub),
    ...(state?.problems ?? [])
      .filter((problem) => problem !== secrets?.status.problem)
      .map((problem) => check('Hub', () => fromMessage('warning', problem))),
    check('Port', () => (state ? checkListener(state.url) : checkFreePort(settings.port))),
    checkClients(patient.clients, patient.terminal),
    ...settings.servers.map((server) => check(`Server "${server.id}"`, () => checkServer(server, patient))),
    ...settings.devices.map((device) => check(`Device "${device.name}"`, () => checkDevice(device, patient))),
  ]);
  const mask = secrets?.mask ?? new Mask();
  const findings = all.flat().map(({ status, ...texts }) => ({ ...mask.value(texts), status }));
  return {
    healthy: findings.every(({ status }) => status !== 'failure'),
    findings,
    report: mask.text(reportOf(findings, home)),
  };
}
