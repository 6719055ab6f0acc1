import { messageOf, UserError } from '../../errors.ts';
import { readSecrets, serverSecrets, signInSecret } from '../../secrets/secret-names.ts';
import type { SecretStore } from '../../secrets/secret-store.ts';
import type { ServerSettings } from '../../settings/schema.ts';
import { ignore } from '../../waiting.ts';
import { CLIENT_SECRET_KEY, fill } from '../placeholders.ts';
import { ServerFailure } from '../server-failure.ts';
import type { Credentials } from '../transports/remote.ts';
import type { Grant } from './grant.ts';
import type { PendingSignIn } from './oauth.ts';

const SIGN_IN_MS = 10 * 60_000;

/** OAuth for remote servers: signing in through the browser, and keeping tokens fresh afterwards. */
export class SignIns {
  readonly #secrets: SecretStore;
  readonly #challenges = new Map<string, string>();
  readonly #refreshing = new Map<string, Promise<Grant | undefined>>();
  readonly #pending = new Map<string, { server: string; signIn: PendingSignIn; outcome: PromiseWithResolvers<void> }>();

  constructor(secrets: SecretStore) {
    this.#secrets = secrets;
  }

  isSignedIn(server: string): boolean {
    return this.#secrets.has(signInSecret(server));
  }

  credentials(server: string, url: URL): Credentials {
    return {
      token: async () => {
        const grant = await (this.#refreshing.get(server) ?? this.#read(server, url.href));
        const isDue = grant?.tokens?.refresh_token && Date.now() >= (grant.refreshAt ?? Number.POSITIVE_INFINITY);
        return (isDue ? await this.#refresh(server, url.href, grant.tokens?.access_token) : grant)?.tokens
          ?.access_token;
      },
      refused: async (token, challenge, isLastTry) => {
        this.#challenges.set(server, challenge);
        const needsScope = challenge.includes('insufficient_scope');
        if (token && !isLastTry && !needsScope && (await this.#refresh(server, url.href, token))?.tokens) return;
        const reason = `Server "${server}" needs you to ${needsScope ? 'grant it more access' : 'sign in'}.`;
        throw new ServerFailure(
          'SIGN_IN_NEEDED',
          reason,
          `Sign in from Patchbay's window, or run "patchbay sign-in ${server}".`,
          'sign-in',
        );
      },
    };
  }

  /** `url` is the page that the person must open. The browser then comes back to `redirectUrl`, which settles `done`. */
  async begin(
    { id: server, source, secrets: keys }: ServerSettings,
    redirectUrl: string,
  ): Promise<{ url: string; done: Promise<void> }> {
    if (source.type !== 'url')
      throw new UserError(
        'NO_SIGN_IN',
        `Server "${server}" has no URL, so it has no sign-in.`,
        'Give it its token as a secret.',
      );
    const secrets = await readSecrets(this.#secrets, serverSecrets(server), keys);
    const serverUrl = new URL(fill(source.url, secrets, encodeURIComponent)).href;
    const earlier = await this.#read(server, serverUrl);
    const { beginSignIn } = await import('./oauth.ts');
    const challenge = this.#challenges.get(server) ?? '';
    const signIn = await beginSignIn({
      ...source.oauth,
      clientSecret: secrets[CLIENT_SECRET_KEY],
      serverUrl,
      redirectUrl,
      challenge,
      earlier,
    }).catch((error) => {
      throw this.#failed(
        server,
        error,
        'If it takes a token instead, add that as a secret header. If it needs a registered client, give the client id.',
      );
    });
    const outcome = Promise.withResolvers<void>();
    this.#pending.set(signIn.state, { server, signIn, outcome });
    setTimeout(() => this.#pending.delete(signIn.state) && outcome.reject(expired()), SIGN_IN_MS).unref();
    // The person may go on in the browser after whoever asked has gone.
    outcome.promise.catch(ignore);
    return { url: signIn.url.href, done: outcome.promise };
  }

  /** Takes the browser's return, and gives the server that is now signed in. */
  async finish(callback: URLSearchParams, reconnect: (server: string) => Promise<unknown>): Promise<string> {
    const pending = this.#pending.get(callback.get('state') ?? '');
    if (!pending) throw expired();
    const { server, signIn, outcome } = pending;
    this.#pending.delete(signIn.state);
    try {
      await this.#save(server, await signIn.finish(callback));
      await reconnect(server);
      outcome.resolve();
    } catch (cause) {
      outcome.reject(this.#failed(server, cause, 'Start it again from Patchbay.'));
    }
    await outcome.promise;
    return server;
  }

  async signOut(server: string): Promise<void> {
    await this.#secrets.delete((name) => name === signInSecret(server));
  }

  /** One at a time, since a refresh token may work only once. Does nothing if `stale` was already replaced. */
  #refresh(server: string, url: string, stale: string | undefined): Promise<Grant | undefined> {
    const run = async (): Promise<Grant | undefined> => {
      const grant = await this.#read(server, url);
      if (!grant?.tokens || grant.tokens.access_token !== stale) return grant;
      const { refresh } = await import('./oauth.ts');
      const fresh = await refresh(grant).catch((error) => {
        const reason = `Server "${server}" could not renew its sign-in (${messageOf(error)}).`;
        throw new ServerFailure(
          'UNREACHABLE',
          reason,
          'You are still signed in. Check your connection and try again.',
          'restart',
        );
      });
      await this.#save(server, fresh);
      return fresh;
    };
    const refreshing = this.#refreshing.get(server) ?? run().finally(() => this.#refreshing.delete(server));
    this.#refreshing.set(server, refreshing);
    return refreshing;
  }

  async #read(server: string, url: string): Promise<Grant | undefined> {
    const saved = await this.#secrets.get(signInSecret(server));
    const grant: Grant | undefined = saved && JSON.parse(saved);
    return grant?.serverUrl === url ? grant : undefined;
  }

  #save(server: string, grant: Grant): Promise<void> {
    return this.#secrets.set(signInSecret(server), JSON.stringify(grant));
  }

  #failed(server: string, error: unknown, nextStep: string): UserError {
    const cause = this.#secrets.mask.start(messageOf(error), 300).replace(/\.$/, '');
    return new UserError('SIGN_IN_FAILED', `Signing in to server "${server}" failed: ${cause}.`, nextStep);
  }
}

function expired(): UserError {
  return new UserError(
    'SIGN_IN_EXPIRED',
    'This sign-in has expired or was already used.',
    'Start it again from Patchbay.',
  );
}
