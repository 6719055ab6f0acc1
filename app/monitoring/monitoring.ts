import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import type { Activity, EndedCall } from '../activity/activity.ts';
import type { HubState } from '../api/state-feed.ts';
import { UserError } from '../errors.ts';
import { sha256 } from '../gateway/tokens.ts';
import { log } from '../log.ts';
import type { JsonObject } from '../protocol/messages.ts';
import { monitoringSecrets, REPORT_KEY, readSecrets } from '../secrets/secret-names.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import type { Settings } from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { eventOf, reportDestination } from './error-reports.ts';
import type { Fault, HubLog } from './hub-log.ts';
import type { Metrics } from './metrics.ts';
import { type Destination, Outbox } from './outbox.ts';
import { isSampled, testCall, traceDestination } from './traces.ts';

export const EXPORTS = ['traces', 'errorReports'] as const;
export type Export = (typeof EXPORTS)[number];

export interface MonitoringStatus {
  metrics: boolean;
  /** `headers` are the names of its secret headers. */
  traces: { url: string; headers: string[]; problem: string | null } | null;
  /** `url` is the DSN without its key. */
  errorReports: { url: string; problem: string | null } | null;
}

interface MonitoringParts {
  settings: SettingsStore;
  secrets: SecretStore;
  activity: Activity;
  hubLog: HubLog;
}

/** Metrics, traces and error reports, kept in step with the settings. It hears of calls in batches, after they end. */
export class Monitoring extends EventEmitter<{ change: [] }> {
  readonly #parts: MonitoringParts;
  #wanted: Settings['monitoring'] = {};
  #metrics: Promise<Metrics> | undefined;
  #traces: Outbox<EndedCall> | undefined;
  #errorReports: Outbox<JsonObject> | undefined;

  constructor(parts: MonitoringParts) {
    super();
    this.#parts = parts;
    parts.settings.on('change', () => this.#follow());
    parts.hubLog.on('fault', (fault) => this.#errorReports?.add([eventOf(fault)]));
    this.#follow();
  }

  get status(): MonitoringStatus {
    const { metrics, traces, errorReports } = this.#wanted;
    return this.#parts.secrets.mask.value({
      metrics: metrics !== undefined,
      traces: traces ? { ...traces, problem: this.#traces?.problem?.message ?? null } : null,
      errorReports: errorReports ? { ...errorReports, problem: this.#errorReports?.problem?.message ?? null } : null,
    });
  }

  /** Undefined unless `authorization` holds the metrics token. */
  async scrape(authorization: string | undefined, state: () => HubState): Promise<Response | undefined> {
    if (sha256(authorization?.replace(/^Bearer +/i, '') ?? '') !== this.#wanted.metrics?.sha256) return undefined;
    const { activity } = this.#parts;
    activity.flush();
    return (await this.#metrics)?.respond(state(), activity.runningCount);
  }

  /** Sends a span or a report that is marked as a test, and throws why it did not arrive. */
  async test(what: Export): Promise<void> {
    const fault: Fault = { message: 'A test from Patchbay.', fields: {} };
    const sent = what === 'traces' ? this.#traces?.test(testCall()) : this.#errorReports?.test(eventOf(fault, 'info'));
    if (!sent) throw new UserError('NOT_SET', 'There is nowhere to send a test.', 'Give an address first.');
    await sent;
  }

  async stop(): Promise<void> {
    this.#parts.activity.flush();
    await Promise.all([this.#traces, this.#errorReports].map((outbox) => outbox?.close({ sendRest: true })));
  }

  #follow(): void {
    const { settings, secrets, activity } = this.#parts;
    const before = this.#wanted;
    this.#wanted = settings.current.monitoring;
    const { metrics, traces, errorReports } = this.#wanted;
    if (metrics) this.#metrics ??= import('./metrics.ts').then(({ Metrics }) => new Metrics());
    else this.#metrics = undefined;
    if (!isDeepStrictEqual(traces, before.traces)) {
      void this.#traces?.close();
      const headers = (names: string[]) => () => readSecrets(secrets, monitoringSecrets('traces'), names);
      this.#traces = traces && this.#open(traceDestination(traces.url, headers(traces.headers)));
    }
    if (!isDeepStrictEqual(errorReports, before.errorReports)) {
      void this.#errorReports?.close();
      const key = async (): Promise<string> =>
        String((await readSecrets(secrets, monitoringSecrets('errorReports'), [REPORT_KEY]))[REPORT_KEY]);
      this.#errorReports = errorReports && this.#open(reportDestination(errorReports.url, key));
    }
    activity.off('ended', this.#callsEnded);
    if (metrics || traces) activity.on('ended', this.#callsEnded);
  }

  #open<Item>(destination: Destination<Item>): Outbox<Item> {
    const outbox: Outbox<Item> = new Outbox(destination, () => {
      // Not as an error, which would be reported in turn.
      if (outbox.problem) log.warn(outbox.problem.reason);
      else log.info(`${destination.noun} are arriving again.`);
      this.emit('change');
    });
    return outbox;
  }

  readonly #callsEnded = (calls: EndedCall[]): void => {
    this.#metrics?.then((metrics) => metrics.count(calls)).catch(log.fault);
    this.#traces?.add(calls.filter(isSampled));
  };
}
