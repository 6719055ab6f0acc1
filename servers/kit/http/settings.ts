import type { z } from 'zod';
import { advanced, path, secret, text, webAddress } from '../fields.ts';

/** Refuses a login inside the URL, where it would be saved in the clear. */
export function serviceUrl(title: string, description: string, example?: string): z.ZodType<string, string> {
  return webAddress(title, description, example).refine(
    (value) => !/^[^/]*\/\/[^/]*@|[?#]/.test(value),
    'give only the address, with no login and no query',
  );
}

/** A token that can be sent in a header. */
export function bearerToken(description: string): z.ZodString {
  return secret('Token', description)
    .overwrite((value) => value.trim().replace(/^Bearer\s+/i, ''))
    .regex(/^[!-~]+$/, 'a token is one word of plain letters, digits and signs');
}

/** For a service with a private certificate. Spread these into a manifest's settings. */
export const trustSettings = advanced({
  ca_file: path(
    'any',
    'CA file',
    'For a private certificate: the certificate of the authority that signed it.',
  ).optional(),
  certificate_name: text(
    'Certificate name',
    "The name in the certificate, where that is not the URL's host.",
  ).optional(),
  certificate_sha256: text('Pinned certificate', 'Its SHA-256 fingerprint. Only this certificate is then accepted.')
    .overwrite((value) => value.replace(/^.*=|\s/g, ''))
    .refine((value) => /^(?:[\da-f]{2}:?){32}$/i.test(value), 'give the 64 hex digits of a SHA-256 fingerprint')
    .optional(),
});

export type Trust = z.output<z.ZodObject<typeof trustSettings>>;
