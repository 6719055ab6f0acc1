import type { Activity } from '../activity/activity.ts';
import type { LiveStates } from '../devices/live-states.ts';
import type { Gateway } from '../gateway/gateway.ts';
import type { Tokens } from '../gateway/tokens.ts';
import type { Home } from '../home/home.ts';
import type { Rules } from '../policy/rules/rules.ts';
import { type JsonObject, objectOf } from '../protocol/messages.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { OwnServer, type OwnTool } from '../upstream/own-server.ts';
import type { Questions } from '../upstream/questions.ts';
import { Clockwork } from './clockwork.ts';
import { Editor } from './editor.ts';
import { Readings } from './readings.ts';
import { SERVER_ID } from './rule.ts';
import { RuleStore } from './rule-store.ts';
import { Runner } from './runner.ts';
import { Targets } from './targets.ts';
import { TOOLS } from './tools.ts';
import { WorkflowEditor } from './workflows/workflow-editor.ts';
import { WorkflowStore } from './workflows/workflow-store.ts';
import { WorkflowTools } from './workflows/workflow-tools.ts';

interface AutomationParts {
  home: Home;
  settings: SettingsStore;
  secrets: SecretStore;
  activity: Activity;
  questions: Questions;
  gateway: Gateway;
  rules: Rules;
  tokens: Tokens;
  liveStates: LiveStates;
}

/** Schedules, triggers and workflows: calls that the hub makes for a client. */
export class Automation {
  readonly store: RuleStore;
  readonly readings: Readings;
  readonly targets: Targets;
  readonly runner: Runner;
  readonly editor: Editor;
  readonly rules: Rules;
  readonly workflows: WorkflowStore;
  readonly workflowEditor: WorkflowEditor;
  readonly #workflowTools: WorkflowTools;
  readonly #clockwork: Clockwork;

  constructor(parts: AutomationParts) {
    const store = new RuleStore(parts.home.automation);
    const readings = new Readings(parts);
    const workflows = new WorkflowStore(parts.home.workflows);
    const targets = new Targets({ ...parts, readings, workflows });
    const runner = new Runner({ ...parts, store, targets });
    const editor = new Editor({ ...parts, store, targets, readings, runner });
    this.store = store;
    this.readings = readings;
    this.targets = targets;
    this.runner = runner;
    this.editor = editor;
    this.rules = parts.rules;
    this.workflows = workflows;
    this.workflowEditor = new WorkflowEditor({ ...parts, workflows, store });
    this.#workflowTools = new WorkflowTools({ ...parts, workflows, targets });
    this.#clockwork = new Clockwork(store, runner, readings);
    parts.liveStates.on('change', () => this.#clockwork.readingsChanged());

    const tools = TOOLS.map(
      (tool): OwnTool => ({
        definition: tool.listing,
        call: (args, caller) =>
          tool.call(withoutNulls(args), {
            store,
            readings,
            targets,
            editor,
            rules: parts.rules,
            caller,
            client: caller.client,
            signal: caller.signal,
          }),
      }),
    );
    parts.gateway.inventory.offer(new OwnServer(SERVER_ID, tools, parts.settings));
  }

  start(): void {
    this.#workflowTools.start();
    this.#clockwork.start();
  }

  async stop(): Promise<void> {
    this.#clockwork.stop();
    await this.runner.stop();
  }
}

/** Some models must give every argument, and send null for the ways of timing that they do not mean. */
function withoutNulls(args: unknown): JsonObject {
  return Object.fromEntries(Object.entries(objectOf(args)).filter(([, value]) => value !== null));
}
