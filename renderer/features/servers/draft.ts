import type { ServerView } from '../../../app/api/views/server-view.ts';
import type { PastedServer } from '../../../app/clients/read-pasted.ts';
import type { ServerOptions, ServerSource } from '../../../app/settings/schema.ts';
import type { CLIENT_SECRET_KEY } from '../../../app/upstream/placeholders.ts';

const CLIENT_SECRET: typeof CLIENT_SECRET_KEY = 'oauthClientSecret';
const LONGEST_SECONDS = 7 * 24 * 3600;

/** An environment variable or a header. */
export interface Variable {
  key: string;
  name: string;
  value: string;
  secret: boolean;
  /** The hub holds its value, which stays unless a new one is typed. */
  saved: boolean;
}

/** A server as its form holds it. */
export interface Draft {
  id: string;
  /** Its `env` or `headers` are empty here, and held as `variables`. */
  source: ServerSource;
  variables: Variable[];
  clientSecret: Pick<Variable, 'value' | 'saved'>;
  /** A time that is left empty is not sent. */
  options: Pick<ServerOptions, 'perClient' | 'keepRunning' | 'watch'> & { idleSeconds: string; timeoutSeconds: string };
}

export type DraftErrors = Partial<Record<'id' | 'target' | 'variables' | 'idleSeconds' | 'timeoutSeconds', string>>;

export function newVariable(variable: Partial<Variable> = {}): Variable {
  return { key: crypto.randomUUID(), name: '', value: '', secret: false, saved: false, ...variable };
}

export function draftOfPasted({ id, source, secrets, options }: PastedServer): Draft {
  const { [CLIENT_SECRET]: clientSecret = '', ...others } = secrets;
  return {
    id,
    source: withValues(source, {}),
    variables: [
      ...Object.entries(others).map(([name, value]) => newVariable({ name, value, secret: true })),
      ...valuesOf(source).map(([name, value]) => newVariable({ name, value })),
    ],
    clientSecret: { value: clientSecret, saved: false },
    options: {
      perClient: false,
      keepRunning: false,
      watch: [],
      idleSeconds: '',
      timeoutSeconds: String(options.timeoutSeconds ?? ''),
    },
  };
}

export function draftOfSaved(server: ServerView): Draft {
  const { id, source, secrets, perClient, keepRunning, watch, idleSeconds, timeoutSeconds } = server;
  const isVariable = (name: string): boolean => name !== CLIENT_SECRET;
  return {
    id,
    source: withValues(source, {}),
    variables: [
      ...valuesOf(source).map(([name, value]) => newVariable({ name, value })),
      ...secrets.filter(isVariable).map((name) => newVariable({ name, secret: true, saved: true })),
    ],
    clientSecret: { value: '', saved: secrets.includes(CLIENT_SECRET) },
    options: {
      perClient,
      keepRunning,
      watch,
      idleSeconds: String(idleSeconds),
      timeoutSeconds: String(timeoutSeconds),
    },
  };
}

export function sourceOf(draft: Draft): ServerSource {
  const plain = namedVariables(draft).filter(({ secret }) => !secret);
  const source = withValues(draft.source, Object.fromEntries(plain.map(({ name, value }) => [name, value])));
  return source.type === 'command' ? { ...source, command: source.command.trim() } : source;
}

/** Each secret that the server will have, with its value if that is new. */
export function secretsOf(draft: Draft): { keys: string[]; fresh: Record<string, string> } {
  const { clientSecret } = draft;
  const secrets = [
    ...namedVariables(draft).filter(({ secret }) => secret),
    ...(clientSecret.value || clientSecret.saved ? [{ name: CLIENT_SECRET, ...clientSecret }] : []),
  ];
  return {
    keys: secrets.map(({ name }) => name),
    fresh: Object.fromEntries(secrets.filter(({ value }) => value).map(({ name, value }) => [name, value])),
  };
}

export function optionsOf({ options }: Draft): Partial<ServerOptions> {
  const { idleSeconds, timeoutSeconds, watch, ...switches } = options;
  const times = Object.entries({ idleSeconds, timeoutSeconds }).filter(([, text]) => text.trim());
  return {
    ...switches,
    watch: watch.filter((path) => path.trim()),
    ...Object.fromEntries(times.map(([name, text]) => [name, Number(text)])),
  };
}

/** What can be said beside a field. The hub checks the rest. Undefined when all is well. */
export function checkDraft(draft: Draft): DraftErrors | undefined {
  const { id, source, options } = draft;
  const target = source.type === 'command' ? source.command : source.type === 'url' ? source.url : source.kind;
  const errors: DraftErrors = {
    id: checkId(id),
    target: target.trim() ? undefined : 'Required.',
    variables: checkVariables(draft),
    idleSeconds: checkSeconds(options.idleSeconds),
    timeoutSeconds: checkSeconds(options.timeoutSeconds),
  };
  return Object.values(errors).some(Boolean) ? errors : undefined;
}

export function checkId(id: string): string | undefined {
  return /^[A-Za-z][\w-]{0,39}$/.test(id)
    ? undefined
    : 'Start with a letter, and use up to 40 letters, digits, "_" or "-".';
}

function checkSeconds(text: string): string | undefined {
  const isValid = !text.trim() || (Number(text) > 0 && Number(text) <= LONGEST_SECONDS);
  return isValid ? undefined : 'Give a number of seconds, up to a week.';
}

function checkVariables(draft: Draft): string | undefined {
  if (draft.variables.some(({ name, value }) => value && !name.trim())) return 'A value has no name.';
  const variables = namedVariables(draft);
  const empty = variables.find(({ secret, saved, value }) => secret && !saved && !value);
  if (empty) return `Enter the value of ${empty.name}, or remove it.`;
  // A plain value may share its name with the secret that its placeholder names.
  const names = variables.filter(({ name, value }) => !value.includes(`\${secret:${name}}`)).map(({ name }) => name);
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  return twice && `${twice} is there twice.`;
}

function namedVariables({ variables }: Draft): Variable[] {
  return variables.map((variable) => ({ ...variable, name: variable.name.trim() })).filter(({ name }) => name);
}

function valuesOf(source: ServerSource): [string, string][] {
  return source.type === 'bundled' ? [] : Object.entries(source.type === 'url' ? source.headers : source.env);
}

function withValues(source: ServerSource, values: Record<string, string>): ServerSource {
  if (source.type === 'bundled') return source;
  return source.type === 'url' ? { ...source, headers: values } : { ...source, env: values };
}
