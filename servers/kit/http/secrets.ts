export interface Credentials {
  headers?: Record<string, string>;
  query?: Record<string, string>;
  /** Secrets that are only part of a header, such as the key among its cookies. */
  parts?: string[];
}

/** Each way in which a service could quote the credentials back, longest first so that none is left half masked. */
export function spellingsOf({ headers, query, parts = [] }: Credentials = {}): string[] {
  const spellings = [...Object.values({ ...headers, ...query }), ...parts].flatMap(secretsIn).flatMap((secret) => {
    const inJson = JSON.stringify(secret).slice(1, -1);
    const inForm = new URLSearchParams({ '': secret }).toString().slice(1);
    return [secret, inJson, inJson.replaceAll('/', '\\/'), inForm, encodeURIComponent(secret.toWellFormed())];
  });
  return [...new Set(spellings)].filter(Boolean).sort((a, b) => b.length - a.length);
}

export function masked(text: string, spellings: string[]): string {
  return spellings.reduce((rest, spelling) => rest.replaceAll(spelling, '…'), text);
}

function secretsIn(value: string): string[] {
  const [, scheme, secret = value] = /^(Bearer|Basic) (.*)/.exec(value) ?? [];
  if (scheme !== 'Basic') return [secret];
  const login = Buffer.from(secret, 'base64').toString();
  return [secret, login.slice(login.indexOf(':') + 1)];
}
