import { Activity } from './activity/activity.ts';
import { Changes } from './activity/changes/changes.ts';
import { Traffic } from './activity/traffic.ts';
import type { Desktop, HubControl, RunningParts } from './api/context.ts';
import { Listeners } from './api/listeners.ts';
import type { Management } from './api/management.ts';
import type { Api } from './api/router.ts';
import { StateFeed } from './api/state-feed.ts';
import { Automation } from './automation/automation.ts';
import { ChangeLog } from './clients/change-log.ts';
import { Devices } from './devices/devices.ts';
import { discover } from './devices/discover.ts';
import { Follower } from './devices/follower.ts';
import { LiveStates } from './devices/live-states.ts';
import { Pairer } from './devices/pairing/pairer.ts';
import { Simulators } from './devices/simulators.ts';
import { BridgeEndpoint } from './gateway/bridge-endpoint.ts';
import { Gateway } from './gateway/gateway.ts';
import { Inventory } from './gateway/inventory/inventory.ts';
import { Tokens } from './gateway/tokens.ts';
import { type Claim, claimHome } from './home/claim.ts';
import type { Home } from './home/home.ts';
import type { Installation } from './home/installation.ts';
import { writeLauncher } from './home/launcher.ts';
import { IDENTITY } from './identity.ts';
import { log, logTo } from './log.ts';
import { HubLog } from './monitoring/hub-log.ts';
import { Monitoring } from './monitoring/monitoring.ts';
import { Approvals } from './policy/approvals.ts';
import { RuleEditor } from './policy/rules/rule-editor.ts';
import { Rules } from './policy/rules/rules.ts';
import { type Keychain, openSystemKeychain } from './secrets/keychain.ts';
import { SecretStore } from './secrets/secret-store.ts';
import { SettingsStore } from './settings/settings-store.ts';
import { Children } from './upstream/processes/children.ts';
import { Questions } from './upstream/questions.ts';
import { ServerEditor } from './upstream/server-editor.ts';
import { Servers } from './upstream/servers.ts';
import { SignIns } from './upstream/sign-in/sign-ins.ts';
import { restartOnChange } from './upstream/watching/restart-on-change.ts';
import { atMost, ignore } from './waiting.ts';
import { watchForSleep } from './watch-for-sleep.ts';

/** A keychain that waits to be unlocked must not keep the hub from answering. */
const KEYCHAIN_PATIENCE_MS = 1500;

export interface HubOptions {
  home: Home;
  installation: Installation;
  /** Given by the tray app. */
  desktop?: Desktop;
}

export interface Hub extends HubControl {
  url: string;
  /** The API, called in process. */
  loadApi(): Promise<Api>;
  feed: StateFeed;
  /** Reconnects servers and devices after sleep. */
  wake(): Promise<void>;
  /** Settles once the hub and its children are gone, whoever stopped it. */
  stopped: Promise<void>;
}

/** Builds and starts the hub. Throws ALREADY_RUNNING if the home has one. */
export async function startHub(options: HubOptions): Promise<Hub> {
  const claim = claimHome(options.home);
  // Whatever was started is stopped in reverse, after a failed start too.
  const started = new AsyncDisposableStack();
  started.defer(claim.release);
  try {
    return await startParts(options, claim, started);
  } catch (error) {
    await started.disposeAsync();
    throw error;
  }
}

async function startParts(
  { home, installation, desktop }: HubOptions,
  claim: Claim,
  started: AsyncDisposableStack,
): Promise<Hub> {
  const settings = new SettingsStore(home);
  const secrets = new SecretStore(home.secrets, (lastBus) => openKeychain(settings, secrets, lastBus));
  const hubLog = new HubLog(home, secrets.mask);
  started.defer(logTo(hubLog.write));
  const children = new Children(home);
  await Promise.all([atMost(KEYCHAIN_PATIENCE_MS, secrets.load()), children.endLeftovers()]);
  writeLauncher(home, installation);

  const activity = started.adopt(new Activity(home.callLog, secrets.mask), (each) => each.close());
  const changes = new Changes({ home, settings, secrets, activity });
  const monitoring = started.adopt(new Monitoring({ settings, secrets, activity, hubLog }), (each) => each.stop());
  const traffic = new Traffic(secrets.mask, settings);
  const questions = new Questions();
  const signIns = new SignIns(secrets);
  const servers = new Servers({ home, installation, settings, secrets, children, signIns, traffic, questions });
  const simulators = new Simulators({ settings, secrets });
  const core = { home, installation, desktop, settings, secrets, activity, traffic, questions, signIns, servers };
  const rules = new Rules(settings);
  const ruleEditor = new RuleEditor(settings);
  const approvals = new Approvals({
    settings,
    rules,
    ruleEditor,
    isShown: () => desktop !== undefined || questions.isWatched,
  });
  const gateway = new Gateway({ ...core, rules, approvals, inventory: new Inventory(core) });
  const liveStates = new LiveStates(core);
  const devices = new Devices({ ...core, simulators });
  const pairer = new Pairer({ ...core, devices, liveStates });
  const tokens = new Tokens(settings);
  const automation = new Automation({ ...core, gateway, rules, tokens, liveStates });
  const bridges = new BridgeEndpoint(gateway);
  const stopped = Promise.withResolvers<void>();
  let isStopping = false;
  const stop: HubControl['stop'] = async (how = 'quit') => {
    if (!isStopping) {
      isStopping = true;
      log.info('Patchbay is stopping.', { how });
      claim.withdraw(how === 'quit');
      stopped.resolve(
        (how === 'hand-over' ? bridges.handOver() : Promise.resolve()).then(() => started.disposeAsync()),
      );
    }
    await stopped.promise;
  };
  const parts: RunningParts = {
    ...core,
    gateway,
    rules,
    ruleEditor,
    approvals,
    liveStates,
    tokens,
    automation,
    changes,
    monitoring,
    control: { stop },
    editor: new ServerEditor(core),
    clientChanges: new ChangeLog(home.clientChanges),
    feed: new StateFeed({ ...core, gateway, liveStates, approvals, changes, monitoring, automation }),
    devices,
    pairer,
  };

  gateway.on('opened', (client) => {
    if (parts.clientChanges.noteConnection(client)) parts.feed.touch();
  });

  const isReady = Promise.withResolvers<void>();
  let management: Promise<Management> | undefined;
  const manage = (): Promise<Management> =>
    (management ??= isReady.promise.then(async () => (await import('./api/management.ts')).startManagement(parts)));
  const listeners = started.adopt(new Listeners(settings, manage), (each) => each.stop());
  started.defer(() => bridges.stop());
  await Promise.all([listeners.start(claim.address.apiSocket), bridges.start(claim.address.bridgeSocket)]);
  parts.feed.notice = listeners.notice;
  started.defer(() => simulators.stop());
  await atMost(KEYCHAIN_PATIENCE_MS, simulators.start());
  started.defer(() => servers.stop());
  servers.start();
  started.defer(restartOnChange(parts));
  started.defer(async () => (await management?.catch(ignore))?.[Symbol.asyncDispose]());
  isReady.resolve();
  liveStates.start();
  started.adopt(new Follower({ ...parts, discover: () => discover(settings.current) }), (each) => each.stop()).start();
  started.defer(() => automation.stop());
  automation.start();
  started.defer(watchForSleep(() => void servers.wake()));
  claim.publish();
  log.info(`Patchbay ${IDENTITY.version} is running at ${parts.feed.state.url}.`, { node: process.versions.node });
  return {
    url: parts.feed.state.url,
    loadApi: async () => (await manage()).api,
    feed: parts.feed,
    wake: () => servers.wake(),
    stop,
    stopped: stopped.promise,
  };
}

function openKeychain(settings: SettingsStore, secrets: SecretStore, lastBus: string | undefined): Keychain {
  // The setting only keeps secrets from going there. Those that are there already stay readable.
  if (!settings.current.useKeychain && secrets.status.location !== 'keychain') throw new Error('it is switched off');
  return openSystemKeychain(lastBus);
}
