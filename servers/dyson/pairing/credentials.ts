import { createDecipheriv, createHash } from 'node:crypto';

// The same for every account, so the encryption hides nothing.
const KEY = Uint8Array.from({ length: 32 }, (_, index) => index + 1);
const IV = new Uint8Array(16);

const SERIAL = '[A-Z0-9]{3}-[A-Z]{2}-[A-Z0-9]{8,57}';
const PURIFIER_NETWORK = new RegExp(`^DYSON-(${SERIAL})-(\\d{3}[A-Z]?)$`);
const VACUUM_NETWORK = new RegExp(`^(?:360EYE-)?(${SERIAL})$`);

/** Reads the name of the set-up network on a sticker. */
export function readNetworkName(name: string): { serial: string; productType: string } | undefined {
  const tidy = name
    .toUpperCase()
    .replace(/\p{Dash}/gu, '-')
    .replace(/\s/g, '');
  const [, serial, type = 'N223'] = PURIFIER_NETWORK.exec(tidy) ?? VACUUM_NETWORK.exec(tidy) ?? [];
  // The one type that is not what its sticker says.
  return serial ? { serial, productType: type === '455A' ? '455' : type } : undefined;
}

export function credentialFromSticker(password: string): string {
  return createHash('sha512').update(password).digest('base64');
}

/** Opens a credential as the cloud sends it. Gives nothing if it is damaged. */
export function decryptCredential(encrypted: string): string | undefined {
  const decipher = createDecipheriv('aes-256-cbc', KEY, IV).setAutoPadding(false);
  const text = decipher.update(Buffer.from(encrypted, 'base64')).toString();
  // Padding of any length follows the JSON, and on some units other bytes too.
  for (const { index } of text.matchAll(/}/g)) {
    try {
      const { apPasswordHash } = JSON.parse(text.slice(0, index + 1));
      return typeof apPasswordHash === 'string' && apPasswordHash ? apPasswordHash : undefined;
    } catch {
      // That brace does not end the object.
    }
  }
  return undefined;
}
