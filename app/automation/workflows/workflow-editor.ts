import { UserError } from '../../errors.ts';
import type { Gateway } from '../../gateway/gateway.ts';
import { isOffered, type ToolEntry } from '../../gateway/inventory/view.ts';
import { searchTools } from '../../gateway/search-mode.ts';
import { LIMITS } from '../../limits.ts';
import { type JsonObject, objectOf } from '../../protocol/messages.ts';
import { isDeeperThan } from '../../protocol/parse-message.ts';
import type { SecretStore } from '../../secrets/secret-store.ts';
import type { SettingsStore } from '../../settings/settings-store.ts';
import { toolChoicesIn } from '../../settings/tool-choices.ts';
import { familyOf } from '../../upstream/manifests.ts';
import { checkArguments, listed } from '../check-arguments.ts';
import { HIDDEN, withHiddenKept } from '../hidden-arguments.ts';
import { deviceNamed, refTo } from '../readings.ts';
import { type DeviceRef, isFinished, nameOf, type Target } from '../rule.ts';
import type { RuleStore } from '../rule-store.ts';
import { askServer, needsTask } from '../targets.ts';
import { checkFit, type SchemaOf } from './check-fit.ts';
import { checkNesting, checkReferences, inStep } from './order.ts';
import { childOf, referencesIn } from './references.ts';
import { type Definition, schemaOf, toolNameOf, WORKFLOW_SERVER, type Workflow, withIds } from './workflow.ts';
import type { WorkflowStore } from './workflow-store.ts';

interface EditorParts {
  workflows: WorkflowStore;
  store: RuleStore;
  gateway: Gateway;
  settings: SettingsStore;
  secrets: SecretStore;
}

/** Saves and removes workflows. What it refuses leaves everything as it was, and it calls no tool. */
export class WorkflowEditor {
  readonly #parts: EditorParts;

  constructor(parts: EditorParts) {
    this.#parts = parts;
  }

  /** An argument that is left as `[secret]` keeps the value that it has in the step of that name. */
  async save(definition: Definition, { replace }: { replace: boolean }): Promise<Workflow> {
    const { workflows, secrets } = this.#parts;
    const { name, description, inputs } = definition;
    checkSize(definition);
    secrets.refuseIn(definition, 'This workflow');
    checkName(name, workflows.read(), replace);
    const before = workflows.workflows.find((each) => each.name === name);
    const written = withIds(definition.steps).map((step, index) => ({
      ...step,
      alongside: index > 0 && step.alongside === true,
    }));
    checkReferences({ inputs, steps: written });
    for (const [key, input] of Object.entries(inputs).filter(([, each]) => each.default !== undefined))
      await checkArguments(
        'As a default, the workflow',
        { properties: { [key]: schemaOf(input) } },
        { [key]: input.default },
      );

    const results = new Map<string, JsonObject>();
    const schemaFor: SchemaOf = ({ source, name: key }) =>
      source === 'inputs' ? objectOf(childOf(inputs, key)) : objectOf(results.get(key));
    const workflow: Workflow = { ...before, name, description, inputs, steps: [] };
    for (const { id, tool, arguments: given, alongside, unfinished } of written) {
      try {
        if (unfinished !== undefined)
          throw new UserError('UNFINISHED', unfinished, 'Look it over, then take out its line "unfinished".');
        const entry = await this.#find(tool, name);
        const old = before?.steps.find((step) => step.id === id && step.server === entry.server.id);
        const whole = withHiddenKept(given, old?.arguments ?? {}, secrets.mask);
        workflow.steps.push({ id, alongside, ...(await this.#fix(entry, whole, schemaFor)) });
        results.set(id, objectOf(entry.definition.outputSchema));
      } catch (error) {
        throw inStep(id, error);
      }
    }
    workflows.update((all) => {
      checkName(name, all, replace);
      const isNew = all.every((each) => each.name !== name);
      const next = isNew ? [...all, workflow] : all.map((each) => (each.name === name ? workflow : each));
      checkNesting([workflow, ...next]);
      return next;
    });
    return workflow;
  }

  /** Whatever still called it would call the next workflow of that name, so that is refused. */
  remove(name: string): Workflow {
    const { workflows, store, settings } = this.#parts;
    const workflow = workflows.get(name);
    const callsIt = ({ server, tool }: Target): boolean => server === WORKFLOW_SERVER && tool === name;
    const users = [
      ...workflows.workflows.filter(({ steps }) => steps.some(callsIt)).map((each) => `workflow ${each.name}`),
      ...store.rules.filter((rule) => !isFinished(rule) && callsIt(rule.target)).map(nameOf),
    ];
    if (users.length > 0)
      throw new UserError('IN_USE', `${name} is called by ${listed(users)}.`, 'Change or delete that first.');
    workflows.update((all) => all.filter((each) => each.name !== name));
    settings.update((draft) => {
      const choices = toolChoicesIn(draft, WORKFLOW_SERVER);
      choices.tunings = choices.tunings.filter(({ tool }) => tool !== name);
      choices.disabledTools = choices.disabledTools.filter((tool) => tool !== name);
    });
    return workflow;
  }

  /** Any tool will do, offered or not: who may call it is decided at each run. */
  async #find(tool: string, workflow: string): Promise<ToolEntry> {
    const { inventory } = this.#parts.gateway;
    if (tool === toolNameOf(workflow))
      throw new UserError('CYCLE', 'It would run its own workflow, which is a cycle.', 'Call another tool.');
    // The name from before a renaming counts too, so that a file stays good.
    const entry = await inventory.find(
      undefined,
      (view) => view.findTool(tool) ?? inventory.tools().find(({ baseName }) => baseName === tool),
    );
    if (entry) return entry;
    const { tools } = inventory.view().lists;
    const names = new Set([...(await searchTools(tools, tool)), ...tools].map((each) => each.name));
    const nextStep = `Choose from: ${listed([...names])}.`;
    throw new UserError('UNKNOWN_TOOL', `There is no tool ${JSON.stringify(tool)}.`, nextStep);
  }

  async #fix(entry: ToolEntry, given: JsonObject, schemaFor: SchemaOf): Promise<Target> {
    const { server, definition, name } = entry;
    if (needsTask(entry))
      throw new UserError('UNSUPPORTED', `${name} runs only as a task, which a step cannot wait for.`, 'Use another.');
    const hidden = Object.keys(given).find((key) => JSON.stringify(given[key]).includes(HIDDEN));
    if (hidden) {
      const reason = `${hidden} holds ${HIDDEN}, which only stands for a value that was hidden.`;
      throw new UserError('HOLDS_MASK', reason, 'Put in the real value, or make it an input.');
    }
    const own = { ...given };
    // A key that came again would make every later run do nothing.
    if (server.settings.source.type === 'bundled' && referencesIn(own.idempotency_key).length === 0)
      delete own.idempotency_key;
    const known = await checkFit(name, definition.inputSchema, own, schemaFor);
    const device = await this.#deviceFor(entry, own, known);
    if (device) delete own.device_name;
    return { server: server.id, tool: definition.name, name, arguments: own, device };
  }

  /** A bundled server is asked too, if every argument is known. The device is fixed, unless a reference names it. */
  async #deviceFor(entry: ToolEntry, given: JsonObject, known: JsonObject): Promise<DeviceRef | undefined> {
    const { server, definition, tuning } = entry;
    const family = this.#parts.settings.current.devices.filter((each) => familyOf(each) === server.id);
    const isFixed =
      family.length > 0 &&
      // A stop that names no device may be for all of them.
      !(entry.isStop && !given.device_name) &&
      'device_name' in objectOf(definition.inputSchema.properties) &&
      referencesIn(given.device_name).length === 0;
    const sent = { ...tuning?.defaults, ...known, ...tuning?.fixed };
    let device = isFixed ? deviceNamed(family, String(sent.device_name ?? '')) : undefined;
    if (isFixed && !device) {
      const reason = sent.device_name ? 'No paired device has that name.' : 'Several devices are paired.';
      const names = listed(family.map(({ name }) => JSON.stringify(name)));
      const code = sent.device_name ? 'UNKNOWN_DEVICE' : 'AMBIGUOUS_TARGET';
      throw new UserError(code, reason, `Set device_name to one of: ${names}.`);
    }
    if (isOffered(entry) && referencesIn(given).length === 0) {
      const { refusal, deviceId } = await askServer('patchbay', entry, {
        ...sent,
        ...(device && { device_name: device.name }),
      });
      if (refusal) throw new UserError(refusal.code, refusal.reason, refusal.nextStep);
      device ??= family.find(({ id }) => id === deviceId);
    }
    return device && refTo(device);
  }
}

function checkName(name: string, workflows: readonly Workflow[], replace: boolean): void {
  // Rules name tools in any letter case.
  const taken = workflows.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (!taken || (replace && taken.name === name)) return;
  const nextStep = 'Choose another name, or change that one.';
  throw new UserError('NAME_TAKEN', `There is already a workflow "${taken.name}".`, nextStep);
}

function checkSize(definition: Definition): void {
  const refuse = (reason: string): UserError => new UserError('TOO_LARGE', reason, 'Make its arguments smaller.');
  if (isDeeperThan(definition, LIMITS.workflowDepth))
    throw refuse(`A workflow is limited to ${LIMITS.workflowDepth} levels of nesting.`);
  const text = JSON.stringify(definition);
  if (Buffer.byteLength(text) > LIMITS.workflowBytes) throw refuse('A workflow is limited to 256 KB.');
  // The file's reader would drop such a key without a word.
  if (/[{,]"__proto__":/.test(text))
    throw new UserError('BAD_WORKFLOW', 'A key named __proto__ cannot be stored.', 'Pass that value as an input.');
}
