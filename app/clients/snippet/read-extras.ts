import { objectOf } from '../../protocol/messages.ts';
import type { ServerOptions } from '../../settings/schema.ts';
import { type Fields, isNo, readList, readText } from './fields.ts';

export type CarriedOptions = Partial<Pick<ServerOptions, 'timeoutSeconds' | 'disabledTools' | 'onlyTools'>>;

/** What an entry says beside its command or URL. What it does not say is undefined. */
export interface Extras {
  options?: CarriedOptions;
  envFile?: string;
  /** Variables that the server gets if they are set. */
  forwarded?: string[];
  signIn?: { clientId?: string; clientSecret?: string; scope?: string };
  /** Keys that change what the server does, and for which Patchbay has nothing. */
  unsupported?: string[];
}

const COUNT_IN_SECONDS = ['cline', 'zed', 'goose'];
const COUNT_IN_MILLISECONDS = ['claude-code', 'gemini', 'opencode'];
const WEEK_SECONDS = 7 * 24 * 3600;
const UNSUPPORTED = ['headersHelper', 'sandboxEnabled', 'authProviderType'];

export function readExtras(fields: Fields, client: string | undefined): Extras {
  const options = {
    timeoutSeconds: timeoutOf(fields, client),
    disabledTools: toolsOff(fields),
    onlyTools: toolsAllowed(fields),
  };
  const forwarded = Array.isArray(fields.env_vars) ? fields.env_vars.map((item) => objectOf(item).name ?? item) : [];
  return {
    options: unlessEmpty(options),
    envFile: fields.envFile ? readText(fields.envFile, '"envFile"') : undefined,
    forwarded: unlessEmpty(readList(forwarded, 'env_vars')),
    signIn: unlessEmpty(signInOf(fields)),
    unsupported: unlessEmpty(UNSUPPORTED.filter((key) => fields[key])),
  };
}

function timeoutOf({ timeout, tool_timeout_sec }: Fields, client = ''): number | undefined {
  const given = tool_timeout_sec ?? timeout;
  const amount = typeof given === 'string' || typeof given === 'number' ? Number(given) : 0;
  if (!(amount > 0)) return undefined;
  const isSeconds =
    tool_timeout_sec !== undefined ||
    COUNT_IN_SECONDS.includes(client) ||
    // No client is given less than a second, so a small number was meant as seconds.
    amount < (COUNT_IN_MILLISECONDS.includes(client) ? 1000 : 3601);
  return Math.min(isSeconds ? amount : amount / 1000, WEEK_SECONDS);
}

function toolsOff(fields: Fields): string[] | undefined {
  const listed = ['disabledTools', 'disabled_tools', 'excludeTools'].flatMap((key) => readList(fields[key], key));
  const tables = Object.entries(objectOf(fields.tools)).filter(([, tool]) => isNo(objectOf(tool).enabled));
  return unlessEmpty([...new Set([...listed, ...tables.map(([name]) => name)])]);
}

function toolsAllowed(fields: Fields): string[] | undefined {
  const key = ['enabled_tools', 'includeTools', 'tools', 'available_tools'].find((each) => Array.isArray(fields[each]));
  if (!key) return undefined;
  const names = readList(fields[key], key);
  // Goose writes an empty list for all tools.
  return names.includes('*') || (key === 'available_tools' && names.length === 0) ? undefined : names;
}

function signInOf(fields: Fields): NonNullable<Extras['signIn']> {
  const given = { ...objectOf(fields.auth), ...objectOf(fields.oauth) };
  const first = (...values: unknown[]): string | undefined =>
    values.map((value) => (Array.isArray(value) ? value.join(' ') : value)).find(isFilled);
  const clientId = first(given.clientId, given.client_id, given.CLIENT_ID, fields.oauthClientId);
  return {
    clientId,
    clientSecret: clientId && first(given.clientSecret, given.client_secret, given.CLIENT_SECRET),
    scope: first(given.scope, given.scopes, fields.scopes),
  };
}

function isFilled(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

function unlessEmpty<Value extends object>(value: Value): Value | undefined {
  return Object.values(value).some((each) => each !== undefined) ? value : undefined;
}
