import { homedir } from 'node:os';
import { join } from 'node:path';
import { CONFIG_VARIABLE, type ServerConfig } from '../../servers/kit/manifest.ts';
import { UserError } from '../errors.ts';
import { type Home, OWNER_VARIABLE } from '../home/home.ts';
import type { Installation } from '../home/installation.ts';
import { deviceSecrets, readSecrets, serverSecrets } from '../secrets/secret-names.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import type { ServerSettings, ServerSource } from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import type { Route } from './connect.ts';
import { familyOf, manifestOf } from './manifests.ts';
import { fill, missingIn, withSecrets } from './placeholders.ts';
import { childEnvironment } from './processes/child-environment.ts';
import type { Children } from './processes/children.ts';
import { Downloads, REPORT_DOWNLOADS } from './processes/downloads.ts';
import { searchPath } from './processes/search-path.ts';
import type { ServerLog } from './server-log.ts';
import type { SignIns } from './sign-in/sign-ins.ts';
import { openLegacySse } from './transports/legacy-sse.ts';
import type { Remote } from './transports/remote.ts';
import { type ChildSpec, openStdio } from './transports/stdio.ts';
import { StreamableHttp } from './transports/streamable-http.ts';

export interface RouteParts {
  home: Home;
  installation: Installation;
  settings: SettingsStore;
  secrets: SecretStore;
  children: Children;
  signIns: SignIns;
}

type Source<Type> = Extract<ServerSource, { type: Type }>;
type Secrets = Record<string, string>;
type Program = Pick<ChildSpec, 'command' | 'args' | 'env' | 'cwd'>;

/** Turns a server's settings into a way to reach it. This is the only place where its secrets join them. */
export async function routeTo(
  server: ServerSettings,
  log: ServerLog,
  isFirstStart: boolean,
  parts: RouteParts,
): Promise<Route> {
  const { id, source } = server;
  const missing = missingIn(source).join(', ');
  if (missing) throw new UserError('VALUE_MISSING', `It has no value for ${missing}.`, 'Edit it and fill that in.');
  const secrets = await readSecrets(parts.secrets, serverSecrets(id), server.secrets);
  if (source.type === 'url') return remoteRoute(id, source, secrets, parts.signIns);
  const program =
    source.type === 'command'
      ? await commandProgram(source, secrets)
      : await bundledProgram(id, source, secrets, parts);
  const downloads = new Downloads();
  const reporting = isFirstStart && /\bnpx(?:\.cmd)?$/.test(program.command) ? REPORT_DOWNLOADS : {};
  const spec: ChildSpec = {
    ...program,
    env: { ...reporting, ...program.env, [OWNER_VARIABLE]: parts.home.root },
    server: id,
    children: parts.children,
    stderr(line) {
      downloads.notice(line);
      log.add(line);
    },
  };
  return {
    open(events) {
      log.markStart();
      return openStdio(spec, events);
    },
    takesProbe: source.type === 'bundled',
    isDownloading: () => downloads.areUnderWay,
  };
}

function remoteRoute(server: string, source: Source<'url'>, secrets: Secrets, signIns: SignIns): Route {
  const headers = Object.fromEntries(
    Object.entries(withSecrets(source, source.headers, secrets)).map(([name, value]) => [name.toLowerCase(), value]),
  );
  const url = new URL(fill(source.url, secrets, encodeURIComponent));
  const hasOwnLogin = 'authorization' in headers || url.username !== '';
  const remote: Remote = {
    server,
    url,
    headers,
    credentials: hasOwnLogin ? undefined : signIns.credentials(server, url),
  };
  return {
    open: async (events) => new StreamableHttp(remote, events),
    fallback: (events) => openLegacySse(remote, events),
  };
}

async function commandProgram(source: Source<'command'>, secrets: Secrets): Promise<Program> {
  return {
    command: source.command,
    args: source.args.map((arg) => fill(arg, secrets)),
    env: childEnvironment(source.command, await searchPath(), withSecrets(source, source.env, secrets)),
    cwd: source.cwd ?? homedir(),
  };
}

async function bundledProgram(
  id: string,
  source: Source<'bundled'>,
  secrets: Secrets,
  parts: RouteParts,
): Promise<Program> {
  const { kind, inherits = [] } = manifestOf(source.kind);
  const { node, distFolder } = parts.installation;
  const config: ServerConfig = {
    installationId: parts.settings.installationId,
    dataFolder: join(parts.home.serverData, id),
    settings: { ...source.settings, ...secrets },
    devices: [],
  };
  for (const { secrets: keys, ...device } of parts.settings.current.devices.filter(
    (device) => familyOf(device) === kind,
  )) {
    const settings = { ...device.settings, ...(await readSecrets(parts.secrets, deviceSecrets(device), keys)) };
    config.devices.push({ ...device, settings });
  }
  return {
    command: node.command,
    args: [...node.args, join(distFolder, 'servers', `${kind}.js`)],
    env: childEnvironment(node.command, process.env.PATH ?? '', {
      ...Object.fromEntries(inherits.flatMap((name) => (process.env[name] ? [[name, process.env[name]]] : []))),
      ...node.env,
      [CONFIG_VARIABLE]: JSON.stringify(config),
    }),
    cwd: parts.home.root,
  };
}
