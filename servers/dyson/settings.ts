import { z } from 'zod';
import type { Settings } from '../kit/device-kind.ts';
import { Failure } from '../kit/failure.ts';

// The checks are refinements, not patterns, so that a form built from the JSON Schema accepts what is tidied here.
// Serial and product type go into MQTT topics, where "/", "+" and "#" have a meaning.
export const PurifierSettings = z.object({
  serial: z
    .string('is missing')
    .trim()
    .toUpperCase()
    .refine((serial) => /^[A-Z0-9-]{1,64}$/.test(serial), 'must be letters, digits and hyphens, like AB1-EU-ABC1234A')
    .meta({
      title: 'Serial number',
      description: "On the purifier's label and in the MyDyson app's settings. It looks like AB1-EU-ABC1234A.",
    }),
  productType: z
    .string('is missing')
    .trim()
    .toUpperCase()
    .refine((type) => /^[A-Z0-9]{1,8}$/.test(type), 'must be a short code, like 438 or 527K')
    .meta({
      title: 'Product type',
      description:
        "Dyson's code for the model: three digits and sometimes a letter, like 475, 438 or 527K. " +
        'If you only know the retail name, such as TP07, enter that and Patchbay will look for the code.',
    }),
  credential: z
    .string('is missing')
    .trim()
    .refine((credential) => credential.length > 0 && credential.length <= 1024, 'must be 1 to 1024 characters long')
    .meta({
      secret: true,
      title: 'Device credential',
      description:
        "The purifier's own local password: 88 characters that end in ==. It is not your MyDyson or Wi-Fi " +
        'password.',
    }),
});

export type PurifierSettings = z.output<typeof PurifierSettings>;

export function parseSettings(settings: Settings): PurifierSettings {
  const parsed = PurifierSettings.safeParse(settings);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map(({ path, message }) => `${path.join('.')} ${message}`);
  throw new Failure({
    code: 'INVALID_SETTINGS',
    reason: `The purifier's settings cannot be used: ${problems.join('; ')}.`,
    nextStep: 'Pair it with a serial, a productType and a credential.',
    retrySafe: true,
  });
}
