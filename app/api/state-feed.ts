import { EventEmitter } from 'node:events';
import { offeredStops } from '../gateway/stop-all.ts';
import { IDENTITY } from '../identity.ts';
import type { MonitoringStatus } from '../monitoring/monitoring.ts';
import type { Approval } from '../policy/approvals.ts';
import { toolLimitWarning } from '../policy/tool-limits.ts';
import type { SecretsStatus } from '../secrets/secret-store.ts';
import type { Settings } from '../settings/schema.ts';
import type { Question } from '../upstream/questions.ts';
import { coalesced } from '../waiting.ts';
import type { Parts } from './context.ts';
import { type DeviceView, deviceView } from './views/device-view.ts';
import { type ServerView, serverView } from './views/server-view.ts';

const BURST_MS = 30;

/** All that the window and the tray show without asking. It holds no secret. */
export interface HubState extends Pick<Settings, 'paused' | 'theme' | 'firstRunDismissed'> {
  version: string;
  pid: number;
  /** The HTTP listener. Screens are under /app/, and MCP is at /mcp. */
  url: string;
  home: string;
  platform: NodeJS.Platform;
  /** Null for a headless hub. */
  desktop: { startsAtLogin: boolean } | null;
  secrets: SecretsStatus;
  monitoring: MonitoringStatus;
  /** Trouble that belongs to no one server. */
  problems: string[];
  /** Those of the problems that are a client past its known tool limit. */
  limitWarnings: string[];
  servers: ServerView[];
  devices: DeviceView[];
  /** Some device can move or heat, so Stop all has something to do. */
  canStopAll: boolean;
  questions: Question[];
  /** Calls that wait for the person, oldest first. */
  approvals: Approval[];
  connectedClients: string[];
  /** Grows when tools, prompts or resources may have changed. */
  inventoryRevision: number;
  /** Grows when clients' configs, tokens, saved requests or the log of changes may have changed. */
  revision: number;
  /** Grows when a schedule, a trigger or a workflow has changed, or one of the first two has run. */
  automationRevision: number;
}

type Sources = Pick<
  Parts,
  | 'home'
  | 'desktop'
  | 'settings'
  | 'secrets'
  | 'servers'
  | 'signIns'
  | 'questions'
  | 'gateway'
  | 'liveStates'
  | 'activity'
  | 'changes'
  | 'monitoring'
  | 'approvals'
  | 'automation'
>;

/** Derives the hub's state from its parts, and says when to look again. */
export class StateFeed extends EventEmitter<{ change: [] }> {
  /** Something that went wrong as the hub started. */
  notice: string | undefined;
  readonly #parts: Sources;
  readonly #changed = coalesced(BURST_MS, () => this.emit('change'));
  #revision = 0;
  #automationRevision = 0;

  constructor(parts: Sources) {
    super();
    this.setMaxListeners(0);
    this.#parts = parts;
    parts.settings.on('change', () => this.touch());
    parts.servers.on('state', this.#changed).on('listing', this.#changed);
    parts.changes.on('change', () => this.touch());
    parts.activity.keeper.on('problem', this.#changed);
    parts.monitoring.on('change', this.#changed);
    parts.secrets.on('change', this.#changed);
    parts.questions.on('change', this.#changed);
    parts.liveStates.on('change', this.#changed);
    parts.approvals.on('change', this.#changed);
    for (const file of [parts.automation.store, parts.automation.workflows]) {
      file.on('change', () => {
        this.#automationRevision++;
        this.#changed();
      });
    }
    parts.gateway.on('sessions', this.#changed).inventory.on('change', this.#changed);
  }

  /** For a change that no part announces. */
  touch(): void {
    this.#revision++;
    this.#changed();
  }

  get state(): HubState {
    const { home, desktop, settings, secrets, servers, questions, gateway, activity, approvals } = this.#parts;
    const { port, paused, theme, firstRunDismissed, devices } = settings.current;
    const connectedClients = gateway.connectedClients();
    const pastLimits = connectedClients.map((client) =>
      toolLimitWarning(client, () => gateway.offers.lists(gateway.inventory.view(), client).tools.length),
    );
    const monitoring = this.#parts.monitoring.status;
    return {
      version: IDENTITY.version,
      pid: process.pid,
      url: `http://127.0.0.1:${port}`,
      home: home.root,
      platform: process.platform,
      desktop: desktop ? { startsAtLogin: desktop.startsAtLogin() } : null,
      paused,
      theme,
      firstRunDismissed,
      secrets: secrets.status,
      monitoring,
      problems: [
        this.notice,
        secrets.status.problem,
        activity.keeper.problem,
        this.#parts.automation.store.problem,
        this.#parts.automation.workflows.problem,
        monitoring.traces?.problem,
        monitoring.errorReports?.problem,
        ...pastLimits,
      ].filter((problem) => typeof problem === 'string'),
      limitWarnings: pastLimits.filter((warning) => typeof warning === 'string'),
      servers: servers.all().map((server) => serverView(server, this.#parts)),
      devices: devices.map((device) => deviceView(device, this.#parts)),
      canStopAll: devices.length > 0 && offeredStops(gateway.inventory).length > 0,
      questions: questions.list().map((question) => ({ ...question, params: secrets.mask.value(question.params) })),
      approvals: approvals
        .list()
        .map((approval) => ({ ...approval, arguments: secrets.mask.value(approval.arguments) })),
      connectedClients: secrets.mask.value(connectedClients),
      inventoryRevision: gateway.inventory.revision,
      revision: this.#revision,
      automationRevision: this.#automationRevision,
    };
  }
}
