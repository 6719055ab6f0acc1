import { z } from 'zod';
import { StoredFile } from '../../../servers/kit/files/stored-file.ts';
import { UserError } from '../../errors.ts';
import type { SecretStore } from '../../secrets/secret-store.ts';
import { inTurn } from '../../waiting.ts';
import { changed, type Setup, type SetupChange, storedSetup } from '../setup.ts';
import { baseUrl, disclosure, isRemote } from './address.ts';
import { type Endpoint, KINDS, PROVIDER_KINDS } from './kinds.ts';

const VERSION = 1;

const providerName = z.string().regex(/^[a-z\d][\w.-]{0,39}$/i, 'use up to 40 letters, digits, dots and hyphens');
const modelName = z.string().trim().min(1).max(200).nullable();
const providerSchema = z.object({
  name: providerName,
  kind: z.enum(KINDS),
  url: z.url({ protocol: /^https?$/ }),
  /** For a conversation that names none. */
  model: modelName.default(null),
});
const fileSchema = z.object({ providers: z.array(providerSchema).default([]), defaults: storedSetup });

export const providerChange = z.object({
  name: providerName,
  url: z.string().optional(),
  model: modelName.optional(),
  /** Null deletes the key. */
  key: z
    .string()
    .trim()
    .regex(/^[!-~]+$/, 'a key has no spaces or special characters, so copy it again')
    .nullable()
    .optional(),
  /** The person's word that the saved key may go to a new address. */
  keepKey: z.boolean().optional(),
});
export const newProvider = providerChange.omit({ keepKey: true }).extend({ kind: z.enum(KINDS) });

type Provider = z.output<typeof providerSchema>;

export interface ProviderView extends Provider {
  hasKey: boolean;
  isRemote: boolean;
  /** What is sent where, in words. */
  disclosure: string;
}

/** The assistant's own settings: its providers, and the setup that a new conversation starts from. */
export class Providers {
  readonly #file: StoredFile<typeof fileSchema>;
  readonly #secrets: SecretStore;
  readonly #inTurn = inTurn();

  constructor(path: string, secrets: SecretStore) {
    this.#file = new StoredFile(path, VERSION, fileSchema);
    this.#secrets = secrets;
  }

  list(): ProviderView[] {
    return this.#file.read().providers.map((provider) => ({
      ...provider,
      hasKey: this.#secrets.has(keyName(provider)),
      isRemote: isRemote(provider.url),
      disclosure: disclosure(provider.url),
    }));
  }

  /** No other provider ever stands in for the one that is named. */
  get(name: string | null): ProviderView {
    const providers = this.list();
    const provider = providers.find((each) => each.name === name);
    if (provider) return provider;
    const names = providers.map((each) => each.name).join(', ');
    const nextStep = names
      ? `Choose one of: ${names}.`
      : 'Add one with "patchbay add-provider" or "patchbay find-ollama".';
    if (name !== null) throw new UserError('UNKNOWN_PROVIDER', `There is no provider "${name}".`, nextStep);
    throw new UserError('NO_PROVIDER', 'The assistant has no provider to ask.', nextStep);
  }

  async endpoint(name: string | null): Promise<Endpoint> {
    const provider = this.get(name);
    const key = await this.#secrets.get(keyName(provider));
    if (key === undefined && PROVIDER_KINDS[provider.kind].needsKey) throw needsKey(provider);
    return { name: provider.name, kind: provider.kind, url: provider.url, key };
  }

  get defaults(): Setup {
    return this.#file.read().defaults;
  }

  setDefaults(change: SetupChange): Setup {
    this.#file.update((file) => {
      file.defaults = this.applied(file.defaults, change);
    });
    return this.defaults;
  }

  /** The setup after a change, once that is known to be one that can be stored. */
  applied(setup: Setup, change: SetupChange): Setup {
    if (change.provider) this.get(change.provider);
    this.#secrets.refuseIn([change.system, change.model], 'That setting');
    return changed(setup, change);
  }

  add({ name, kind, url, model = null, key }: z.output<typeof newProvider>): Promise<ProviderView> {
    return this.#inTurn(async () => {
      if (this.list().some((each) => each.name === name))
        throw new UserError('NAME_TAKEN', `There is a provider "${name}" already.`, 'Edit it, or choose another name.');
      return this.#save({ name, kind, url: baseUrl(kind, url), model }, key ?? null);
    });
  }

  edit({ name, url, model, key, keepKey }: z.output<typeof providerChange>): Promise<ProviderView> {
    return this.#inTurn(async () => {
      const old = this.get(name);
      const { kind } = old;
      const provider = {
        name,
        kind,
        url: url === undefined ? old.url : baseUrl(kind, url),
        model: model === undefined ? old.model : model,
      };
      if (key !== undefined || !old.hasKey || provider.url === old.url) return this.#save(provider, key);
      if (keepKey) return this.#save(provider, await this.#secrets.get(keyName(old)));
      throw new UserError(
        'KEY_NOT_FOR_URL',
        `The key of "${name}" was saved for ${old.url}, and is not sent to another address unasked.`,
        'Give a key for the new address with --secret key, or let the saved one go there with --keep-key.',
      );
    });
  }

  remove(name: string): Promise<void> {
    return this.#inTurn(async () => {
      this.get(name);
      await this.#secrets.delete((secret) => secret.startsWith(keysOf(name)));
      this.#file.update((file) => {
        file.providers = file.providers.filter((each) => each.name !== name);
        // The person chooses the next one, since it may be remote where this one was not.
        if (file.defaults.provider === name) file.defaults = changed(file.defaults, { provider: null });
      });
    });
  }

  /** An undefined `key` leaves the saved one as it is. */
  async #save(provider: Provider, key: string | null | undefined): Promise<ProviderView> {
    const { name, kind } = provider;
    const hasKey = key === undefined ? this.#secrets.has(keyName(provider)) : key !== null;
    if (!hasKey && PROVIDER_KINDS[kind].needsKey) throw needsKey(provider);
    this.#secrets.refuseIn([provider.url, provider.model], 'The address or the model');
    if (key) await this.#secrets.set(keyName(provider), key);
    this.#file.update((file) => {
      const at = file.providers.findIndex((each) => each.name === name);
      file.providers[at === -1 ? file.providers.length : at] = provider;
      if (at === -1) file.defaults.provider ??= name;
    });
    await this.#secrets.delete(
      (secret) => secret.startsWith(keysOf(name)) && !(hasKey && secret === keyName(provider)),
    );
    return this.get(name);
  }
}

function keysOf(name: string): string {
  return `assistant/${name}/`;
}

/** A key is filed under its address, so that not even an edit of the file sends it to another. */
function keyName({ name, url }: Provider): string {
  return keysOf(name) + url;
}

function needsKey({ name, url }: Provider): UserError {
  const nextStep = 'Enter one in the window, or add --secret key to the command that adds or edits it.';
  return new UserError('KEY_MISSING', `The provider "${name}" has no key for ${url}.`, nextStep);
}
