const SECRET_WORD =
  /(?:token|secret|password|passwd|passphrase|passcode|credential|cookie|(?:api|access|private|secret|license)key)s?$|^(?:key|keys|pass|pwd|pw|pat|pin|auth|authorization|bearer|jwt|creds|signature|sig)$/;

/** A name that ends in one of these describes a secret without holding it, as in TOKEN_FILE. */
const DESCRIPTION =
  /^(?:file|path|dir|directory|folder|url|uri|endpoint|host|port|name|user|username|email|id|type|mode|method|scheme|provider|prefix|scope|scopes|sock|ttl|timeout|expiry|limit|count|length|enabled|disabled|required)$/;

const HARMLESS_NAME =
  /^pwd$|(?:^|_)(?:public|publishable|primary|sort|partition|cache|project|space|idempotency)_keys?$|(?:^|_)(?:max|min|num)_(?:[a-z]+_)?tokens$/;

const KEY_FILE = /^(?:[~.]{0,2}\/|[A-Za-z]:[\\/]).*\.(?:json|pem|key|p12)$/;

/** Each matches the start of a token. */
export const TOKEN_SHAPES = [
  /\b(?:gh[pousr]_[A-Za-z0-9]{20}|github_pat_\w{20}|glpat-[\w-]{16})/, // GitHub, GitLab
  /(?<![\w-])(?:sk-[\w-]{20}|[sr]k_(?:live|test)_\w{10}|whsec_\w{16})/, // OpenAI, Anthropic, Stripe
  /\b(?:xox[a-z]|xapp)-[\w-]{10}/, // Slack
  /\b(?:(?:AKIA|ASIA)[A-Z0-9]{16}\b|AIza[\w-]{30}|ya29\.[\w-]{20}|GOCSPX-[\w-]{20})/, // AWS, Google
  /\b(?:npm|hf|ntn|secret|lin_api|sbp|dop_v1|gsk)_[A-Za-z0-9]{30}/, // npm, Hugging Face, Notion and others
  /(?<![\w-])eyJ[\w-]{8,}\.[\w-]{8,}\./, // JSON web tokens
];

const HOLDS_SECRET = [
  ...TOKEN_SHAPES,
  /-----BEGIN [A-Z ]*PRIVATE KEY/,
  /\b[Bb]earer\s+[\w.~+/=-]{8}|\bBasic\s+(?![A-Z]?[a-z]+\b)[A-Za-z0-9+/=]{8}/,
  /:\/\/[^\s/:@]*:[^\s/@]+@/, // a password in a URL
  /hooks\.slack\.com\/services\/\w|discord(?:app)?\.com\/api\/webhooks\/\d/,
];

/** Whether an environment variable or a header should go to the keychain. A guess: people can overrule it. */
export function looksSecret(name: string, value: string): boolean {
  const trimmed = value.trim();
  if (/^(?:true|false|)$/i.test(trimmed) || isReference(trimmed) || KEY_FILE.test(trimmed)) return false;
  return isSecretName(name) || HOLDS_SECRET.some((shape) => shape.test(trimmed)) || hasSecretParameter(trimmed);
}

/** Such as `Bearer ${TOKEN}`, which only names the place where the secret is. */
function isReference(value: string): boolean {
  return /^(?:\w+ )?(?:\$\{(?:\w+:)?[\w.-]+\}|\{env:\w+\})$/.test(value);
}

export function isSecretName(name: string): boolean {
  const words =
    name
      .replace(/([a-z0-9])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/[a-z]+/g) ?? [];
  if (HARMLESS_NAME.test(words.join('_')) || DESCRIPTION.test(words.at(-1) ?? '')) return false;
  return words.some((word) => SECRET_WORD.test(word));
}

/** In a query string or a connection string. */
function hasSecretParameter(value: string): boolean {
  return value
    .matchAll(/(?:^|[?&;\s])([\w-]{1,64})=([^&;\s]+)/g)
    .some(([, name = '', content = '']) => (/^pwd$/i.test(name) || isSecretName(name)) && !isReference(content));
}
