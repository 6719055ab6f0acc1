import { homedir } from 'node:os';
import { delimiter, dirname, isAbsolute } from 'node:path';

/** What any program needs to find its user, its language, its screen and the network. Nothing else is inherited. */
const INHERITED = new Set(
  [
    'HOME USER LOGNAME SHELL TERM TMPDIR TZ LANG LC_ALL LC_CTYPE DISPLAY WAYLAND_DISPLAY XAUTHORITY XDG_RUNTIME_DIR',
    'HTTP_PROXY HTTPS_PROXY NO_PROXY NODE_EXTRA_CA_CERTS SSL_CERT_FILE SSL_CERT_DIR',
    'APPDATA LOCALAPPDATA HOMEDRIVE HOMEPATH USERPROFILE USERNAME USERDOMAIN TEMP TMP COMSPEC PATHEXT WINDIR',
    'SYSTEMDRIVE SYSTEMROOT PROGRAMDATA PROGRAMFILES PROGRAMFILES(X86) PROCESSOR_ARCHITECTURE',
  ].flatMap((names) => names.split(' ')),
);

/** A minimal environment, plus the server's own settings. */
export function childEnvironment(command: string, path: string, own: Record<string, string>): Record<string, string> {
  const inherited = Object.entries(process.env).filter(([name]) => INHERITED.has(name.toUpperCase()));
  // A script such as npx finds its interpreter through PATH, so the one beside it must come first.
  const PATH =
    isAbsolute(command) && !path.split(delimiter).includes(dirname(command))
      ? `${dirname(command)}${delimiter}${path}`
      : path;
  const env: Record<string, string> = { HOME: homedir(), ...Object.fromEntries(inherited), PATH };
  for (const [name, value] of Object.entries(own)) {
    // Windows ignores case in names, and would pick one of two spellings at random.
    const twin =
      process.platform === 'win32' && Object.keys(env).find((key) => key.toUpperCase() === name.toUpperCase());
    env[twin || name] = value;
  }
  return env;
}
