import type { Failure } from '../../kit/failure.ts';
import { failure, quoted } from '../failure.ts';
import { type Host, parseHost } from '../host.ts';
import type { Settings } from '../manifest.ts';

/** Given on the command line, these win over any config: nothing prompts, is trusted unseen, or is forwarded. */
const OPTIONS = [
  'BatchMode=yes',
  'StrictHostKeyChecking=yes',
  'NoHostAuthenticationForLocalhost=no',
  'ConnectTimeout=10',
  'ClearAllForwardings=yes',
  'ForwardAgent=no',
  'ForwardX11=no',
  'RequestTTY=no',
  'RemoteCommand=none',
  'LogLevel=ERROR',
];

/** The listed entry that a caller means: by the whole of it, or by its name where only one has that. */
export function listedHost(asked: string, { hosts }: Settings): string {
  const isAsked = (text = ''): boolean => text.toLowerCase() === asked.toLowerCase();
  const [named, another] = hosts.filter((entry) => isAsked(parseHost(entry)?.name));
  const entry = hosts.find(isAsked) ?? (another ? undefined : named);
  if (entry) return entry;
  const choices = hosts.length > 0 ? `Set host to one of: ${hosts.join(', ')}. Or leave` : 'Leave';
  throw failure(
    'HOST_NOT_ALLOWED',
    `${JSON.stringify(asked)} is not one of the listed hosts, so nothing connected to it.`,
    `${choices} it out for this machine. The user can add to hosts in this server's settings.`,
  );
}

/** The words that start `sh` on a listed host. */
export function sshCommand(entry: string, { ssh_config, ssh_key, known_hosts }: Settings): string[] {
  const { user, name, port } = parseHost(entry) as Host;
  const options = [
    ...OPTIONS,
    ...(ssh_key ? [fileOption('IdentityFile', ssh_key), 'IdentitiesOnly=yes'] : []),
    ...(known_hosts ? [fileOption('UserKnownHostsFile', known_hosts)] : []),
  ];
  const flags = Object.entries({ '-F': ssh_config, '-l': user, '-p': port });
  return [
    'ssh',
    ...flags.flatMap(([flag, value]) => (value ? [flag, value] : [])),
    ...options.flatMap((option) => ['-o', option]),
    '--',
    name,
    'sh',
  ];
}

/** ssh splits an option's value at spaces, and expands `%`. */
function fileOption(name: string, path: string): string {
  return `${name}="${path.replace(/["\\]/g, '\\$&').replaceAll('%', '%%')}"`;
}

/** For ssh's own status, 255. */
export function sshFailure(entry: string, stderr: string): Failure {
  if (/IDENTIFICATION HAS CHANGED|REVOKED HOST KEY/.test(stderr)) {
    return failure(
      'HOST_KEY_CHANGED',
      `The key of ${entry} is not the one that ssh knows. It may have been reinstalled, or another machine may be posing as it.`,
      'Have the user check the new key with its owner, and only then replace the old one in known_hosts.',
    );
  }
  if (stderr.includes('Host key verification failed')) {
    return failure(
      'HOST_KEY_UNKNOWN',
      `ssh does not know the key of ${entry}, so it did not log in.`,
      'Have the user connect to it once with ssh in a terminal, and check its fingerprint.',
    );
  }
  if (/Permission denied \(|Too many authentication failures/.test(stderr)) {
    return failure(
      'LOGIN_REFUSED',
      `${entry} refused the login. ${quoted(stderr.trim().split('\n').at(-1) ?? '')}`,
      "Check the user name, and that the host accepts the key. Passwords are never asked for, so a key with a passphrase must be in ssh's agent.",
    );
  }
  return failure(
    'UNREACHABLE',
    `ssh could not run commands on ${entry}. ${quoted(stderr)}`,
    'Check its name and port, and that ssh reaches it from a terminal.',
  );
}
