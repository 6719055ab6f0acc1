import { CHECK_METHOD, type Verdict } from '../../servers/kit/manifest.ts';
import { UserError } from '../errors.ts';
import type { Gateway } from '../gateway/gateway.ts';
import { isOffered, type ToolEntry } from '../gateway/inventory/view.ts';
import { searchTools } from '../gateway/search-mode.ts';
import type { Tokens } from '../gateway/tokens.ts';
import { LIMITS } from '../limits.ts';
import { Refusal } from '../policy/refusal.ts';
import type { Rules } from '../policy/rules/rules.ts';
import { checkOffered } from '../policy/switches.ts';
import { type JsonObject, objectOf } from '../protocol/messages.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { type Caller, hubCaller } from '../upstream/caller.ts';
import { familyOf, isFamily } from '../upstream/manifests.ts';
import { checkArguments, listed } from './check-arguments.ts';
import { shownArguments } from './hidden-arguments.ts';
import { type Readings, refTo } from './readings.ts';
import { type DeviceRef, MAKING_TOOLS, type Owner, type Rule, SERVER_ID, type Target } from './rule.ts';
import { WORKFLOW_SERVER } from './workflows/workflow.ts';
import type { WorkflowStore } from './workflows/workflow-store.ts';

/** A model knows a tool by the name that its client shows it, such as `mcp__patchbay__fan_set`. */
const CLIENT_PREFIX = /^(?:mcp[_-]+)?patchbay[_:./-]+/i;

interface TargetsParts {
  gateway: Gateway;
  rules: Rules;
  settings: SettingsStore;
  secrets: SecretStore;
  tokens: Tokens;
  readings: Readings;
  workflows: WorkflowStore;
}

type ToolRef = Pick<Target, 'server' | 'tool'>;
type StepCaller = Pick<Caller, 'client' | 'tokenId' | 'isAutomatic'>;

/** The call that a rule or a step makes: checked and fixed when it is saved, and looked up again when it runs. */
export class Targets {
  readonly #parts: TargetsParts;

  constructor(parts: TargetsParts) {
    this.#parts = parts;
  }

  /** Refuses what the client could not call, and sends nothing. A call that names no device gets the `watched` one. */
  async fix(client: string, name: string, given: JsonObject, watched?: DeviceRef): Promise<Target> {
    const { rules, secrets, readings, settings } = this.#parts;
    const entry = await this.#find(client, name);
    const { server, definition, tuning } = entry;
    if (makesRules(entry)) throw ruleCannotMakeRules();
    if (server.id === WORKFLOW_SERVER) this.checkSteps(definition.name, { client, isAutomatic: true });
    if (Buffer.byteLength(JSON.stringify(given)) > LIMITS.scheduledArgumentBytes)
      throw new UserError('TOO_LARGE', 'Stored arguments are limited to 64 KB.', 'Make them smaller.');
    secrets.refuseIn(given, 'An argument');
    await checkArguments(entry.name, definition.inputSchema, given);

    const own = { ...given };
    // A key that came again would make every later run do nothing.
    if (server.settings.source.type === 'bundled') delete own.idempotency_key;
    const fallback = watched && readings.find(watched);
    const takesDevice = 'device_name' in objectOf(definition.inputSchema.properties);
    if (takesDevice && fallback && familyOf(fallback) === server.id && !isNamed(own)) own.device_name = fallback.name;
    const sent = { ...tuning?.defaults, ...own, ...tuning?.fixed };
    const { action, by } = rules.decide(client, entry, sent);
    if (action === 'block') throw blocked(entry, by);

    const { deviceId, refusal } = await askServer(client, entry, sent);
    if (refusal) throw new UserError(refusal.code, refusal.reason, refusal.nextStep);
    const device = settings.current.devices.find((each) => each.id === deviceId && familyOf(each) === server.id);
    const target = { server: server.id, tool: definition.name, name: entry.name, arguments: own };
    if (!device || !takesDevice) return target;
    delete own.device_name;
    return { ...target, device: refTo(device) };
  }

  entryOf({ server, tool }: ToolRef): ToolEntry | undefined {
    return this.#parts.gateway.inventory.view(server).findTool(tool);
  }

  /** Whether the tool is in this client's list. */
  isOpenTo(client: string, entry: ToolEntry): boolean {
    return isOffered(entry) && this.#parts.rules.isListed(client, entry);
  }

  argumentsOf({ arguments: stored, device }: Target): JsonObject {
    return device ? { ...stored, device_name: (this.#parts.readings.find(device) ?? device).name } : stored;
  }

  shownArgumentsOf(target: Target): JsonObject {
    return shownArguments(this.argumentsOf(target), this.#parts.secrets.mask);
  }

  hasLiveToken({ tokenId }: Pick<Owner, 'tokenId'>): boolean {
    return tokenId === undefined || this.#parts.tokens.isLive(tokenId);
  }

  /** Why a run would be skipped. What the pipeline would refuse is left to the pipeline. */
  obstacleTo(rule: Rule): string | undefined {
    const { readings } = this.#parts;
    const { target, when, client } = rule;
    if (!this.hasLiveToken(rule)) return 'The token that made it was revoked, or has expired.';
    const gone = [target.device, when.type === 'trigger' && when.device].find((each) => each && !readings.find(each));
    if (gone) return `The device "${gone.name}" is no longer paired.`;
    if (!this.entryOf(target)) return `There is no longer a tool ${target.name}.`;
    const watched = when.type === 'trigger' && readings.find(when.device);
    return watched && !readings.mayWatch(client, watched) ? 'Its client may no longer read the device.' : undefined;
  }

  /** Throws where the step has lost its tool, its device or its caller's token. The pipeline judges the rest. */
  entryForStep(step: Target, caller: StepCaller): ToolEntry {
    const edit = 'Ask the user to edit the workflow in Patchbay.';
    const entry = this.entryOf(step);
    if (!entry) throw new Refusal('UNKNOWN_TOOL', `There is no longer a tool ${step.name}.`, edit);
    if (step.device && !this.#parts.readings.find(step.device))
      throw new Refusal('UNKNOWN_DEVICE', `The device "${step.device.name}" is no longer paired.`, edit);
    if (!this.hasLiveToken(caller))
      throw new Refusal('BAD_TOKEN', 'The token was revoked, or has expired.', 'Get another.');
    return entry;
  }

  /** Refuses a workflow with a step that this caller could not take with any arguments. */
  checkSteps(workflow: string, caller: StepCaller): void {
    for (const step of this.#parts.workflows.allStepsOf(workflow)) {
      try {
        const entry = this.entryForStep(step, caller);
        checkOffered(entry);
        if (caller.isAutomatic && makesRules(entry)) throw ruleCannotMakeRules();
        if (!this.isOpenTo(caller.client, entry))
          throw blocked(entry, this.#parts.rules.decide(caller.client, entry, {}).by);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        throw new Refusal(error.code, `No step can run, because of step "${step.id}". ${error.reason}`, error.nextStep);
      }
    }
  }

  /** The same in words, for any tool. */
  obstacleIn({ server, tool }: ToolRef, caller: StepCaller): string | undefined {
    try {
      if (server === WORKFLOW_SERVER) this.checkSteps(tool, caller);
      return undefined;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return error.reason;
    }
  }

  /** The tools behind a workflow that would wait for approval. */
  stepsThatAsk({ server, tool }: ToolRef, client: string): string[] {
    const { workflows, rules } = this.#parts;
    const names = (server === WORKFLOW_SERVER ? workflows.allStepsOf(tool) : []).flatMap((step) => {
      const entry = this.entryOf(step);
      return entry && rules.decide(client, entry, this.argumentsOf(step)).action === 'ask' ? entry.name : [];
    });
    return [...new Set(names)];
  }

  /** A tool that is hidden from the client gets the same answer as one that does not exist. */
  async #find(client: string, name: string): Promise<ToolEntry> {
    const { inventory, offers } = this.#parts.gateway;
    const entry = await inventory.find(undefined, (view) => {
      const found = view.findTool(name.trim()) ?? view.findTool(name.trim().replace(CLIENT_PREFIX, ''));
      return found && this.isOpenTo(client, found) ? found : undefined;
    });
    if (entry) return entry;
    const view = inventory.view();
    const { tools } = offers.permitted(view, client);
    const likelyFirst = new Set([...(await searchTools(tools, name)), ...tools].map((tool) => tool.name));
    const names = [...likelyFirst].filter((each) => view.findTool(each)?.server.id !== SERVER_ID);
    throw new UserError(
      'UNKNOWN_TOOL',
      `There is no tool ${JSON.stringify(name)} that "${client}" can call.`,
      names.length > 0 ? `Choose from: ${listed(names)}.` : 'Add a server or a device in Patchbay first.',
    );
  }
}

export function ruleCannotMakeRules(): UserError {
  return new UserError('NOT_ALLOWED', 'A schedule or a trigger cannot create another.', 'Create each one yourself.');
}

export function needsTask(entry: ToolEntry | undefined): boolean {
  return objectOf(entry?.definition.execution).taskSupport === 'required';
}

function blocked({ name }: ToolEntry, by: string): UserError {
  return new UserError(
    'BLOCKED',
    `This call to ${name} is blocked in Patchbay, by ${by}.`,
    'Only the user can change that.',
  );
}

function makesRules({ server, definition }: ToolEntry): boolean {
  return server.id === SERVER_ID && Object.values<string>(MAKING_TOOLS).includes(definition.name);
}

function isNamed({ device_name: name }: JsonObject): boolean {
  return typeof name === 'string' && name.trim() !== '';
}

/** A bundled server knows more than its schemas say: its presets, and which device a call means. */
export async function askServer(client: string, { server, definition }: ToolEntry, sent: JsonObject): Promise<Verdict> {
  if (server.settings.source.type !== 'bundled') return {};
  // A name that is only stored must not become the one that the client last named.
  const caller = { ...hubCaller(), client, hasStoredDevice: isNamed(sent) };
  try {
    return objectOf(
      (await server.request(CHECK_METHOD, { name: definition.name, arguments: sent }, caller)).structuredContent,
    );
  } catch (error) {
    // Only a device has to be known now.
    if (isFamily(server.settings)) throw error;
    return {};
  }
}
