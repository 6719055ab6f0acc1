import { z } from 'zod';
import { freeId } from '../clients/snippet/free-id.ts';
import { UserError } from '../errors.ts';
import type { Home } from '../home/home.ts';
import type { JsonObject } from '../protocol/messages.ts';
import type { ServerSource } from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { checkNewId } from '../upstream/check-server.ts';
import { formSchema } from '../upstream/manifests.ts';
import type { ServerEditor } from '../upstream/server-editor.ts';
import type { Servers } from '../upstream/servers.ts';
import { type BundleBytes, Bundles } from './bundles/bundles.ts';
import { entryOffer } from './entries.ts';
import { type Lack, lackOf } from './needs.ts';
import { type Offer, planOf, type Values } from './offer.ts';
import { download } from './registry/http.ts';
import { Registry } from './registry/registry.ts';
import { chooseWay } from './registry/server-json.ts';

/** Says which offer is meant. `way` counts a registry entry's packages and remotes from 1. */
export const offerRef = z.discriminatedUnion('from', [
  z.object({ from: z.literal('catalogue'), name: z.string() }),
  z.object({
    from: z.literal('registry'),
    name: z.string(),
    version: z.string().optional(),
    way: z.int().min(1).optional(),
  }),
  z.object({ from: z.literal('bundle'), id: z.string() }),
]);
export type OfferRef = z.output<typeof offerRef>;

export interface OfferView extends Pick<Offer, 'title' | 'description' | 'version' | 'homepage'> {
  /** Names exactly this offer from now on. */
  ref: OfferRef;
  /** Valid, and not in use. */
  suggestedId: string;
  notes: string[];
  /** JSON Schema, where secret fields have `secret: true` and paths `path: true`. */
  form: JsonObject;
  lack: Lack | null;
}

export interface Choice {
  ref: OfferRef;
  id: string;
  values: Values;
}

export interface Preview {
  id: string;
  source: ServerSource;
  /** The keys of its secrets. */
  secrets: string[];
  keepRunning: boolean;
}

interface CatalogueParts {
  home: Home;
  settings: SettingsStore;
  servers: Servers;
  editor: ServerEditor;
}

/** Takes an offer from any source through the same steps: open its form, preview the server, add it. */
export class Catalogue {
  readonly registry: Registry;
  readonly bundles: Bundles;
  readonly #parts: CatalogueParts;

  constructor(parts: CatalogueParts) {
    this.#parts = parts;
    this.registry = new Registry(parts.home.registryCache, () => parts.settings.current.registryUrl);
    this.bundles = new Bundles(parts.home.bundles, parts);
  }

  /** Runs nothing. A registry entry that is a bundle is downloaded, and from then on is that bundle. */
  async open(ref: OfferRef, signal?: AbortSignal): Promise<OfferView> {
    if (ref.from !== 'registry') return this.#view(ref, await this.#offer(ref));
    const entry = await this.registry.entry(ref.name, ref.version);
    const { number: way, offer, bundle } = chooseWay(entry, ref.way);
    if (offer) return this.#view({ ...ref, version: entry.version, way }, offer);
    return this.openBundle(download(bundle.url, this.registry.address, signal), bundle.sha256, signal);
  }

  async openBundle(bytes: BundleBytes, sha256?: string, signal?: AbortSignal): Promise<OfferView> {
    return this.open({ from: 'bundle', id: await this.bundles.open(bytes, sha256, signal) });
  }

  /** For a form that was cancelled. */
  async close(ref: OfferRef): Promise<void> {
    if (ref.from === 'bundle') await this.bundles.discard(ref.id);
  }

  async preview({ ref, id, values }: Choice): Promise<Preview> {
    const offer = await this.#offer(ref);
    const { source, secrets } = planOf(offer, values);
    checkNewId(id, source, this.#parts.settings.current.servers);
    return { id, source, secrets: Object.keys(secrets), keepRunning: offer.options?.keepRunning ?? false };
  }

  /** Returns once the server is saved. Its first start goes on. */
  async add({ ref, id, values }: Choice): Promise<void> {
    const offer = await this.#offer(ref);
    const { source, secrets } = planOf(offer, values);
    const lack = await lackOf(offer.needs);
    if (lack) throw new UserError('PROGRAM_MISSING', lack.reason, lack.nextStep);
    const save = (): Promise<void> => this.#parts.editor.save(id, source, secrets, offer.options);
    await (ref.from === 'bundle' ? this.bundles.keep(ref.id, save) : save());
  }

  async #offer(ref: OfferRef): Promise<Offer> {
    if (ref.from === 'catalogue') return entryOffer(ref.name);
    if (ref.from === 'bundle') return this.bundles.offer(ref.id);
    const { offer } = chooseWay(await this.registry.entry(ref.name, ref.version), ref.way);
    if (offer) return offer;
    throw new UserError('BUNDLE_NOT_OPEN', `${ref.name} is a bundle that has not been downloaded.`, 'Open it first.');
  }

  async #view(ref: OfferRef, offer: Offer): Promise<OfferView> {
    const { name, title, description, version, homepage, notes = [], form, needs } = offer;
    const taken = this.#parts.settings.current.servers.map(({ id }) => id);
    return {
      ref,
      suggestedId: freeId(name, taken),
      title,
      description,
      version,
      homepage,
      notes,
      form: formSchema(form),
      lack: await lackOf(needs),
    };
  }
}
