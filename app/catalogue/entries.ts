import { RECIPES, type Topic } from '../../resources/catalogue/all.ts';
import type { Manifest } from '../../servers/kit/manifest.ts';
import { UserError } from '../errors.ts';
import { BUNDLED } from '../upstream/bundled.ts';
import { type Lack, lackOf } from './needs.ts';
import type { Offer } from './offer.ts';

export interface Entry {
  name: string;
  /** A family is added by pairing a device. A `command` runs on this computer, and a `hosted` one elsewhere. */
  kind: 'family' | 'bundled' | 'command' | 'hosted';
  topic: Topic | 'bundled';
  title: string;
  description: string;
  /** More words that a search finds it by. */
  keywords: string;
  version: string | null;
  /** The program that runs it. */
  program: string | null;
  lack: Lack | null;
}

/** What Patchbay can offer with no network. An entry matches if it holds every word of `search`. */
export async function listEntries(search: string): Promise<Entry[]> {
  const words = search.toLowerCase().split(/\s+/);
  const entries = [...BUNDLED.map(bundledEntry), ...(await Promise.all(RECIPES.map(recipeEntry)))];
  return entries.filter(({ name, title, description, keywords }) => {
    const text = [name, title, description, keywords].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

function bundledEntry({ kind: name, title, description, deviceKinds }: Manifest): Entry {
  const [kind, keywords] = deviceKinds ? (['family', 'devices'] as const) : (['bundled', ''] as const);
  return { name, kind, topic: 'bundled', title, description, keywords, version: null, program: null, lack: null };
}

async function recipeEntry({
  name,
  topic,
  title,
  description,
  keywords,
  version,
  needs,
}: (typeof RECIPES)[number]): Promise<Entry> {
  const runs = { version: version ?? null, program: needs?.program ?? null, lack: await lackOf(needs) };
  return { name, kind: needs ? 'command' : 'hosted', topic, title, description, keywords, ...runs };
}

export function entryOffer(name: string): Offer {
  const manifest = BUNDLED.find(({ kind }) => kind === name.toLowerCase());
  const offer = manifest ? bundledOffer(manifest) : RECIPES.find((recipe) => recipe.name === name.toLowerCase());
  if (offer) return offer;
  throw new UserError('UNKNOWN_ENTRY', `The catalogue has no "${name}".`, 'See "patchbay catalogue" for what it has.');
}

function bundledOffer({ kind, title, description, settings: form, deviceKinds }: Manifest): Offer {
  if (deviceKinds) {
    throw new UserError(
      'FAMILY_ID',
      `${title} is added by pairing a device.`,
      `Run "patchbay discover", or "patchbay pair ${deviceKinds[0]?.kind}".`,
    );
  }
  return { name: kind, title, description, form, source: (settings) => ({ type: 'bundled', kind, settings }) };
}
