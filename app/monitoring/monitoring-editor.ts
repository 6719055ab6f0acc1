import { randomBytes } from 'node:crypto';
import { UserError } from '../errors.ts';
import { sha256 } from '../gateway/tokens.ts';
import { monitoringSecrets, REPORT_KEY, writeSecrets } from '../secrets/secret-names.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import type { Settings } from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { inTurn } from '../waiting.ts';
import type { Export } from './monitoring.ts';

const HEADER = { name: /^[\w!#$%&'*+.^`|~-]+$/, value: /^[\x20-\x7e]+$/ };

/** Switches metrics, traces and error reports on and off, keeping settings and secrets in step. */
export class MonitoringEditor {
  readonly #settings: SettingsStore;
  readonly #secrets: SecretStore;
  readonly #inTurn = inTurn();

  constructor({ settings, secrets }: { settings: SettingsStore; secrets: SecretStore }) {
    this.#settings = settings;
    this.#secrets = secrets;
  }

  /** It replaces any earlier one. Only its hash is kept. */
  createMetricsToken(): string {
    const token = `pbm_${randomBytes(32).toString('base64url')}`;
    this.#save({ metrics: { sha256: sha256(token) } });
    return token;
  }

  /** Replaces the headers too, so that one collector's key never goes to another. */
  async sendTraces(address: string, headers: Record<string, string>): Promise<void> {
    const url = URL.parse(address.trim());
    if (!url || !/^https?:$/.test(url.protocol))
      throw new UserError('BAD_URL', 'That is not an HTTP address.', 'Give one such as http://localhost:4318.');
    if (url.username || url.password || url.search) {
      const reason = 'The address has a login or a query, which would be saved as plain text.';
      throw new UserError('BAD_URL', reason, 'Give the key as a header instead.');
    }
    const given = Object.entries(headers).map(([name, value]) => [name.trim().toLowerCase(), value.trim()] as const);
    if (given.some(([name, value]) => !HEADER.name.test(name) || !HEADER.value.test(value))) {
      const nextStep = 'Give a name without spaces, such as Authorization, and one line of plain text as its value.';
      throw new UserError('BAD_HEADER', 'That cannot be sent as a header.', nextStep);
    }
    const secrets = Object.fromEntries(given);
    const path = url.pathname.replace(/(\/v1\/traces)?\/*$/, '/v1/traces');
    await this.#replace('traces', { url: url.origin + path, headers: Object.keys(secrets) }, secrets);
  }

  async sendErrorReports(dsn: string): Promise<void> {
    const url = URL.parse(dsn.trim());
    const path = url?.pathname.replace(/\/$/, '');
    if (!url || !/^https?:$/.test(url.protocol) || !/^[\w-]+$/.test(url.username) || !path) {
      const nextStep = "Copy it from the project's client keys. It looks like https://KEY@HOST/PROJECT.";
      throw new UserError('BAD_DSN', 'That is not a Sentry DSN.', nextStep);
    }
    await this.#replace('errorReports', { url: url.origin + path }, { [REPORT_KEY]: url.username });
  }

  async switchOff(what: Export | 'metrics'): Promise<void> {
    if (what === 'metrics') this.#save({ metrics: undefined });
    else await this.#replace(what, undefined, {});
  }

  #replace<What extends Export>(
    what: What,
    wanted: Settings['monitoring'][What],
    secrets: Record<string, string>,
  ): Promise<void> {
    return this.#inTurn(async () => {
      const prefix = monitoringSecrets(what);
      if (wanted) this.#secrets.refuseIn(wanted.url, 'The address');
      // The old collector is let go first, or it could be sent the new one's key.
      const before = this.#settings.current.monitoring[what];
      if (before && before.url !== wanted?.url) this.#save({ [what]: undefined });
      await writeSecrets(this.#secrets, prefix, secrets);
      if (wanted) this.#save({ [what]: wanted });
      await this.#secrets.delete(
        (name) => name.startsWith(prefix) && !Object.hasOwn(secrets, name.slice(prefix.length)),
      );
    });
  }

  #save(change: Settings['monitoring']): void {
    this.#settings.update(({ monitoring }) => Object.assign(monitoring, change));
  }
}
