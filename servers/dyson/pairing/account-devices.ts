import { z } from 'zod';
import type { Candidates } from '../../kit/device-kind.ts';
import { identityOf, isRobotVacuum } from '../models.ts';
import { PurifierSettings } from '../settings.ts';
import { decryptCredential } from './credentials.ts';

// Any field can be null or missing, and one odd product must not hide the others.
const text = z.string().trim().min(1).optional().catch(undefined);
const Product = z.object({
  serialNumber: text,
  name: text,
  productName: text,
  category: text,
  type: text,
  variant: text,
  connectedConfiguration: z
    .object({ mqtt: z.object({ mqttRootTopicLevel: text, localBrokerCredentials: text }) })
    .optional()
    .catch(undefined),
});
type Product = z.output<typeof Product>;

/** The purifiers in an account's list of products, each with its local credential. */
export function readAccountDevices(products: unknown[]): Candidates {
  const outcomes = products.map((entry) => {
    const product = Product.safeParse(entry).data ?? {};
    const name = (product.name ?? product.productName)?.replace(/\p{Cc}/gu, ' ').slice(0, 100);
    const settings = settingsOf(product);
    if (typeof settings === 'string') return `${name ?? product.serialNumber ?? 'A product'} is left out: ${settings}.`;
    return { ...identityOf(settings), name };
  });
  return {
    devices: outcomes.filter((outcome) => typeof outcome !== 'string'),
    skipped: outcomes.filter((outcome) => typeof outcome === 'string'),
  };
}

/** Or why there are none. */
function settingsOf(product: Product): PurifierSettings | string {
  const { serialNumber: serial, category = 'ec', connectedConfiguration } = product;
  const productType = rootOf(product);
  if (category === 'robot' || isRobotVacuum(productType)) return 'robot vacuums are not supported';
  if (category !== 'ec') return 'it is not a purifier';
  const encrypted = connectedConfiguration?.mqtt.localBrokerCredentials;
  if (!encrypted) return 'Dyson has no local credential for it';
  const settings = PurifierSettings.safeParse({ serial, productType, credential: decryptCredential(encrypted) });
  return settings.data ?? 'what Dyson sent about it cannot be read';
}

/** The list gives a 438M as the type 438 and the variant M, and only the whole is its root topic. */
function rootOf({ connectedConfiguration, type = '', variant = '' }: Product): string {
  return connectedConfiguration?.mqtt.mqttRootTopicLevel ?? (/\d$/.test(type) ? type + variant : type);
}
