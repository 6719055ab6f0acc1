import { UserError } from '../kit/errors.ts';
import { type Credentials, masked, spellingsOf } from '../kit/http/secrets.ts';
import type { Document } from './document/document.ts';
import { objectOf, stringOf } from './json.ts';
import type { Settings } from './manifest.ts';

/** A shorter secret could be an ordinary word or number, and masking that would falsify a result. */
const SHORTEST_UNMISTAKABLE = 16;

export function hasSecret({ token, api_key, username }: Settings): boolean {
  return Boolean(token ?? api_key ?? username);
}

/** A key whose name is not known yet is left out. One in a cookie joins the request's own `cookies`. */
export function credentialsOf(settings: Settings, cookies?: string): Credentials {
  const { token, username, password = '', api_key: key, api_key_name: name, api_key_in: place = 'header' } = settings;
  const headers: Record<string, string> = {};
  if (token) headers.authorization = `Bearer ${token}`;
  if (username) headers.authorization = `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
  if (!key || !name) return { headers };
  if (place === 'query') return { headers, query: { [name]: key } };
  return {
    headers: {
      ...headers,
      ...(place === 'cookie' ? { cookie: [cookies, `${name}=${key}`].filter(Boolean).join('; ') } : { [name]: key }),
    },
    parts: [key],
  };
}

/** The settings, with the key's name and place taken from the document where they are left out. */
export function withKeyPlace(settings: Settings, document: Document): Settings {
  if (!settings.api_key) return settings;
  const { api_key_name: name, api_key_in: place } = settings;
  const { components, securityDefinitions } = document.root;
  const schemes = Object.values(objectOf(objectOf(components).securitySchemes ?? securityDefinitions))
    .map((scheme) => document.resolve(scheme))
    .filter(({ type }) => type === 'apiKey');
  const scheme = schemes.find(
    (each) => (!name || stringOf(each.name).toLowerCase() === name.toLowerCase()) && (!place || each.in === place),
  );
  const api_key_name = name ?? stringOf(scheme?.name);
  const stated = (['query', 'cookie'] as const).find((each) => each === scheme?.in) ?? 'header';
  if (api_key_name) return { ...settings, api_key_name, api_key_in: place ?? stated };
  throw new UserError(
    'BAD_SETTING',
    'The document does not say where an API key goes.',
    'Set api_key_name and api_key_in, or give the secret as token if it is a bearer token.',
  );
}

export function isKeyParameter({ api_key, api_key_in, api_key_name }: Settings, place: string, name: string): boolean {
  return Boolean(api_key) && api_key_in === place && api_key_name?.toLowerCase() === name.toLowerCase();
}

/** Services repeat a key in links, such as the one to the next page, and some echo a request's headers. */
export function withoutSecrets<Value>(result: Value, settings: Settings): Value {
  const { api_key: key, api_key_in, api_key_name: name } = settings;
  const anywhere = spellingsOf(credentialsOf(settings)).filter(({ length }) => length >= SHORTEST_UNMISTAKABLE);
  const inLinks = key && api_key_in === 'query' ? spellingsOf({ parts: [key] }) : [];
  if (anywhere.length + inLinks.length === 0) return result;
  const hide = (text: string): string =>
    inLinks.reduce((rest, each) => rest.replaceAll(`${name}=${each}`, `${name}=…`), masked(text, anywhere));
  return JSON.parse(JSON.stringify(result, (_key, value) => (typeof value === 'string' ? hide(value) : value)));
}
