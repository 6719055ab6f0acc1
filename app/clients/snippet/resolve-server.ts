import { delimiter, posix, resolve, win32 } from 'node:path';
import { parseEnv } from 'node:util';
import { isSecretName } from '../../secrets/looks-secret.ts';
import { moveSecrets, type OwnSource } from '../../upstream/move-secrets.ts';
import { CLIENT_SECRET_KEY, missingIn } from '../../upstream/placeholders.ts';
import type { CarriedOptions } from './read-extras.ts';
import type { SnippetServer } from './read-server.ts';
import { type Need, type Surroundings, Variables } from './variables.ts';

type Values = Record<string, string>;
type Server<Type> = Extract<SnippetServer, { type: Type }>;

/** The variable that stands in for a file of variables which could not be read. */
export const ENV_FILE = 'envFile';

/** An entry as Patchbay would save it. */
export interface ResolvedServer {
  name: string;
  enabled: boolean;
  source: OwnSource;
  secrets: Values;
  options: CarriedOptions;
  needs: Need[];
  notes: string[];
}

/** Fills in a server's variables as its client would, and takes its secrets out. */
export function resolveServer(server: SnippetServer, around: Surroundings): ResolvedServer {
  const variables = new Variables(around);
  const notes = (server.unsupported ?? []).map((key) => `Its "${key}" is not carried over.`);
  const filled = server.type === 'url' ? remote(server, variables) : command(server, variables, around, notes);
  const clientSecret = server.type === 'url' ? variables.fill(server.signIn?.clientSecret ?? '') : '';
  const given: Values =
    clientSecret && missingIn(clientSecret).length === 0 ? { [CLIENT_SECRET_KEY]: clientSecret } : {};
  if (variables.fromEnvironment.size > 0)
    notes.push(`Copied from your environment: ${[...variables.fromEnvironment].join(', ')}.`);
  return {
    name: server.name,
    enabled: server.enabled,
    ...moveSecrets(filled, given, variables.secrets),
    options: server.options ?? {},
    needs: [...variables.needs.values()],
    notes,
  };
}

function remote({ url, headers, signIn }: Server<'url'>, variables: Variables): OwnSource {
  const clientId = signIn?.clientId && variables.fill(signIn.clientId);
  return {
    type: 'url',
    url: variables.fill(url).trim(),
    headers: fillValues(headers, variables),
    ...(signIn && { oauth: { clientId, scope: signIn.scope } }),
  };
}

function command(server: Server<'command'>, variables: Variables, around: Surroundings, notes: string[]): OwnSource {
  const project = around.project ?? variables.given('workspaceFolder');
  const forwarded = (server.forwarded ?? []).filter((name) => {
    const isSet = variables.environment(name) !== undefined;
    if (!isSet) notes.push(`${name} is not set in your environment, so it is not passed on.`);
    return isSet;
  });
  const env = {
    ...Object.fromEntries(forwarded.map((name) => [name, variables.fill(`\${env:${name}}`)])),
    ...(server.envFile ? readEnvFile(server.envFile, variables, project) : {}),
    ...fillValues(server.env, variables),
  };
  const isEditor = around.client === 'vscode';
  // VS Code adds to the PATH, where others replace it.
  if (isEditor && env.PATH) env.PATH = [variables.environment('PATH'), env.PATH].filter(Boolean).join(delimiter);

  const args = server.args.map((arg) => variables.fill(arg, Object.keys(env)));
  const program = variables.path(variables.fill(server.command));
  let cwd = server.cwd === undefined ? project : variables.path(variables.fill(server.cwd));
  const isRelative = (path: string): boolean =>
    !posix.isAbsolute(path) && !win32.isAbsolute(path) && missingIn(path).length === 0;
  if (!project && (cwd === undefined ? /^\.{1,2}[\\/]/.test(program) : isRelative(cwd)))
    notes.push('Its relative path starts from your home folder here. Edit its working folder if that is wrong.');
  if (cwd !== undefined && isRelative(cwd)) cwd = resolve(variables.path(project ?? '~'), cwd);
  return {
    type: 'command',
    command: program,
    args: isEditor ? args.map((arg) => variables.path(arg)) : args,
    env,
    ...(cwd && { cwd }),
  };
}

function readEnvFile(written: string, variables: Variables, project: string | undefined): Values {
  const path = variables.given(ENV_FILE) ?? variables.fill(written);
  if (missingIn(path).length > 0) return { [ENV_FILE]: path };
  const text = variables.file(path, project);
  if (text !== undefined) return parseEnv(text) as Values;
  return { [ENV_FILE]: variables.lack(ENV_FILE, `Its file of variables, ${path}, was not read.`, false) };
}

function fillValues(values: Values, variables: Variables): Values {
  const filled = Object.entries(values).map(([name, value]) => [name, variables.fill(value)] as const);
  // Whatever goes into a header such as Authorization is typed hidden.
  const hidden = filled.flatMap(([name, value]) => (isSecretName(name) ? missingIn(value) : []));
  for (const need of variables.needs.values())
    need.secret ||= hidden.includes(need.name) && need.name !== 'workspaceFolder';
  return Object.fromEntries(filled);
}
