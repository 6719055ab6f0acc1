import { constants, existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, resolve } from 'node:path';
import type { HubState } from '../api/state-feed.ts';
import type { Clients } from '../clients/clients.ts';
import { placesOnPath, type Terminal } from '../clients/machine.ts';
import { deviceSecrets, serverSecrets } from '../secrets/secret-names.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import type { DeviceSettings, ServerSettings, ServerSource } from '../settings/schema.ts';
import { missingIn } from '../upstream/placeholders.ts';
import { howToGet } from '../upstream/processes/how-to-get.ts';
import { searchPath } from '../upstream/processes/search-path.ts';
import { type Finding, failure, failureFrom, fromMessage, ok, type Verdict, warning } from './finding.ts';
import { can } from './system-checks.ts';

const NO_HUB = 'Check again once the hub runs.';

/** What is known of the secrets and of the running hub. Either may be out of reach. */
export interface Known {
  secrets?: SecretStore;
  state?: HubState;
}

/** One finding for each client that is on this computer or has an entry, for the user and in each project. */
export async function checkClients(clients: Clients, terminal?: Terminal): Promise<Finding[]> {
  try {
    const scopes = [undefined, ...(await clients.projects()).filter(existsSync)];
    const all = (await Promise.all(scopes.map((project) => clients.list({ terminal, project })))).flat();
    const shown = all.filter(
      ({ state, presence, project }) => state !== 'not-installed' || (presence !== 'not-found' && !project),
    );
    const findings = shown.map(({ id, name, project, state, problem, needsRestart, restartHint }): Finding => {
      const subject = project ? `${name} in ${project}` : name;
      const install = `"patchbay install ${id}${project ? ` --project ${project}` : ''}"`;
      if (state === 'needs-repair')
        return { subject, ...failure(problem ?? 'Its entry is broken.', `Run ${install}.`) };
      if (problem) return { subject, ...fromMessage(state === 'unreadable' ? 'failure' : 'warning', problem) };
      if (needsRestart)
        return { subject, ...warning('It has not connected since its entry was written.', restartHint) };
      return {
        subject,
        ...ok(state === 'installed' ? 'Its entry starts this Patchbay.' : 'Found, with no entry for Patchbay.'),
      };
    });
    if (all.some(({ state }) => state !== 'not-installed')) return findings;
    const none = warning(
      'Patchbay is installed into no client.',
      'Pick one on the Clients screen, or see "patchbay clients".',
    );
    return [...findings, { subject: 'Clients', ...none }];
  } catch (error) {
    return [{ subject: 'Clients', ...failureFrom(error) }];
  }
}

export async function checkServer(
  { id, enabled, source, secrets: keys }: ServerSettings,
  known: Known,
): Promise<Verdict> {
  if (!enabled) return ok('It is switched off.');
  const unset = missingIn(source).join(', ');
  if (unset) return failure(`It has no value for ${unset}.`, 'Edit the server and fill that in.');
  const lost = keys.find((key) => known.secrets?.has(serverSecrets(id) + key) === false);
  if (lost) return failure(`The secret ${lost} has no value.`, `Run "patchbay edit ${id} --secret ${lost}".`);
  const view = known.state?.servers.find((server) => server.id === id);
  const cannotRun = source.type === 'command' && (await checkCommand(source));
  if (cannotRun) return cannotRun;
  if (!view)
    return warning(`${source.type === 'command' ? 'Its command is there, but it' : 'It'} was not tried.`, NO_HUB);
  if (view.failure) return failure(view.failure.reason, view.failure.nextStep);
  if (view.state !== 'running')
    return warning('It has not answered yet.', `See "patchbay stderr ${id}", and check again.`);
  if (view.toolsToReview > 0)
    return warning('Some of its tools are new or have changed.', 'Look at them on the Tools screen, and accept them.');
  if (view.warnings.length > 0)
    return warning(view.warnings.join(' '), 'See "patchbay tools --all" for what is offered.');
  return ok(`It answers, with ${view.tools} ${view.tools === 1 ? 'tool' : 'tools'}.`);
}

async function checkCommand({
  command,
  env,
  cwd = homedir(),
}: ServerSource & { type: 'command' }): Promise<Verdict | undefined> {
  if (!existsSync(cwd))
    return failure(`Its working folder ${cwd} does not exist.`, 'Edit the server and choose another.');
  const machine = {
    platform: process.platform,
    homeFolder: homedir(),
    env: { PATH: env.PATH ?? (await searchPath()) },
  };
  // Windows adds an extension that the command may have already.
  const bare = process.platform === 'win32' ? command.replace(/\.(exe|cmd)$/i, '') : command;
  const places = basename(command) === command ? placesOnPath(machine, bare) : [resolve(cwd, command)];
  if (places.some((path) => can(path, constants.X_OK))) return undefined;
  const found = places.find(existsSync);
  if (found) return failure(`${found} is not executable.`, `Run: chmod +x "${found}"`);
  // Only the first word, since a whole command line that was put here by hand may hold a key.
  const [program = ''] = basename(command) === command ? command.split(' ') : command.split(/ -| \S+=/);
  return failure(
    `Its command "${program}" was not found.`,
    `${howToGet(command)} Or edit the server and give its full path.`,
  );
}

export function checkDevice(device: DeviceSettings, { secrets, state }: Known): Verdict {
  const lost = device.secrets.find((key) => secrets?.has(deviceSecrets(device) + key) === false);
  if (lost) return failure(`The secret ${lost} has no value.`, 'Pair it again.');
  const view = state?.devices.find(({ kind, id }) => kind === device.kind && id === device.id);
  if (!view) return warning('It was not tried.', NO_HUB);
  if (state?.servers.some(({ id, enabled }) => id === view.family && !enabled))
    return ok('Its server is switched off.');
  if (view.state.online) return ok(`It is online${device.simulated ? ', as a simulator' : ''}.`);
  if (view.state.problem) return fromMessage('failure', view.state.problem);
  return warning('It is still connecting.', 'Check again in a moment.');
}
