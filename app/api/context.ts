import type { Activity } from '../activity/activity.ts';
import type { Changes } from '../activity/changes/changes.ts';
import type { SavedRequests } from '../activity/saved-requests.ts';
import type { Traffic } from '../activity/traffic.ts';
import type { Assistant } from '../assistant/assistant.ts';
import type { Automation } from '../automation/automation.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import type { ChangeLog } from '../clients/change-log.ts';
import type { Clients } from '../clients/clients.ts';
import type { LaunchEntry } from '../clients/entry.ts';
import type { Importer } from '../clients/import/importer.ts';
import type { Devices } from '../devices/devices.ts';
import type { LiveStates } from '../devices/live-states.ts';
import type { Pairer } from '../devices/pairing/pairer.ts';
import type { Wizard } from '../devices/pairing/wizard.ts';
import type { Gateway } from '../gateway/gateway.ts';
import type { Tokens } from '../gateway/tokens.ts';
import type { Home } from '../home/home.ts';
import type { Installation } from '../home/installation.ts';
import type { Monitoring } from '../monitoring/monitoring.ts';
import type { MonitoringEditor } from '../monitoring/monitoring-editor.ts';
import type { Approvals } from '../policy/approvals.ts';
import type { RuleEditor } from '../policy/rules/rule-editor.ts';
import type { Rules } from '../policy/rules/rules.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import type { Questions } from '../upstream/questions.ts';
import type { ServerEditor } from '../upstream/server-editor.ts';
import type { Servers } from '../upstream/servers.ts';
import type { SignIns } from '../upstream/sign-in/sign-ins.ts';
import type { PageKeys } from './page-keys.ts';
import type { StateFeed } from './state-feed.ts';

/** What the tray app does for the hub. */
export interface Desktop {
  showWindow(): void;
  startsAtLogin(): boolean;
  /** Throws a `UserError` if the system refuses. */
  setStartAtLogin(on: boolean): void;
}

export interface HubControl {
  /**
   * Resolves once the hub and its children are gone. After `quit`, running bridges start no other hub.
   * `hand-over` first lets calls end, and has bridges wait for the next hub.
   */
  stop(how?: 'quit' | 'hand-over'): Promise<void>;
}

/** The parts that run for as long as the hub does. */
export interface RunningParts {
  home: Home;
  installation: Installation;
  desktop: Desktop | undefined;
  control: HubControl;
  feed: StateFeed;
  settings: SettingsStore;
  secrets: SecretStore;
  servers: Servers;
  editor: ServerEditor;
  signIns: SignIns;
  questions: Questions;
  gateway: Gateway;
  rules: Rules;
  ruleEditor: RuleEditor;
  approvals: Approvals;
  tokens: Tokens;
  devices: Devices;
  pairer: Pairer;
  liveStates: LiveStates;
  automation: Automation;
  activity: Activity;
  changes: Changes;
  monitoring: Monitoring;
  traffic: Traffic;
  clientChanges: ChangeLog;
}

/** All that the API reaches. */
export interface Parts extends RunningParts {
  catalogue: Catalogue;
  wizard: Wizard;
  clients: Clients;
  importer: Importer;
  entryFor(client: string): LaunchEntry;
  monitoringEditor: MonitoringEditor;
  savedRequests: SavedRequests;
  pageKeys: PageKeys;
  assistant: Assistant;
}

export interface Context extends Parts {
  /** Who is asking. The window never sees a secret, even one that a tool returns. */
  actor: 'window' | 'tray' | 'CLI';
}
