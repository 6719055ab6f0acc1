import { setMaxListeners } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { Failure } from '../../../servers/kit/failure.ts';
import { failed } from '../../../servers/kit/results.ts';
import type { Activity, StopCall } from '../../activity/activity.ts';
import { UserError } from '../../errors.ts';
import { objectOf, type Result } from '../../protocol/messages.ts';
import type { Caller } from '../../upstream/caller.ts';
import { OwnServer } from '../../upstream/own-server.ts';
import { checkArguments } from '../check-arguments.ts';
import { inputSchemaOf, type Reached, toolOf } from './listing.ts';
import { Run, type RunParts } from './run.ts';
import { toolNameOf, WORKFLOW_SERVER } from './workflow.ts';
import type { WorkflowStore } from './workflow-store.ts';

interface WorkflowsParts extends RunParts {
  workflows: WorkflowStore;
  activity: Activity;
}

/** Offers each workflow as a tool, and keeps that tool true to its steps. */
export class WorkflowTools {
  readonly #parts: WorkflowsParts;
  readonly #server: OwnServer;

  constructor(parts: WorkflowsParts) {
    this.#parts = parts;
    this.#server = new OwnServer(WORKFLOW_SERVER, [], parts.settings, () => parts.workflows.refresh());
  }

  start(): void {
    const { workflows, gateway } = this.#parts;
    gateway.inventory.offer(this.#server);
    workflows.on('change', () => this.#offer());
    gateway.inventory.on('change', () => this.#offer());
    this.#offer();
  }

  #offer(): void {
    const { workflows, targets, gateway } = this.#parts;
    const definitions = workflows.workflows.map((workflow) =>
      toolOf(
        workflow,
        workflows.allStepsOf(workflow.name).map((step): Reached => [step, targets.entryOf(step)]),
      ),
    );
    if (isDeepStrictEqual(definitions, this.#server.listing.tools)) return;
    this.#endRunsOfRemoved();
    this.#server.replace(
      definitions.map((definition) => ({
        definition,
        call: (args, caller) => this.#run(definition.name, args, caller),
      })),
    );
    gateway.inventory.offer(this.#server);
  }

  #endRunsOfRemoved(): void {
    const { workflows, gateway, activity } = this.#parts;
    const removed = this.#server.listing.tools
      .filter(({ name }) => workflows.workflows.every((each) => each.name !== name))
      .map(({ name }) => gateway.inventory.view(WORKFLOW_SERVER).findTool(String(name))?.name);
    activity.cancelWhere(({ server, tool }) => server === WORKFLOW_SERVER && removed.includes(tool));
  }

  async #run(name: string, args: unknown, caller: Caller): Promise<Result> {
    const { workflows, targets, activity } = this.#parts;
    const workflow = workflows.get(name);
    const defaults = Object.entries(workflow.inputs).map(([key, input]) => [key, input.default]);
    const inputs = { ...Object.fromEntries(defaults.filter(([, value]) => value !== undefined)), ...objectOf(args) };
    try {
      await checkArguments(toolNameOf(name), inputSchemaOf(workflow), inputs);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return failed(new Failure({ ...error, retrySafe: true }));
    }
    // A run that is sure to stop halfway does not start.
    targets.checkSteps(name, caller);
    // Each step that is under way listens to it.
    setMaxListeners(0, caller.signal);
    const changed = workflows.allStepsOf(name).filter((step) => !targets.entryOf(step)?.isReadOnly);
    // A later step must not undo a stop, unless the workflow made that stop itself.
    const onStop = ({ server, withinCalls }: StopCall): void => {
      if (changed.some((step) => step.server === server))
        activity.cancelWhere(({ id }) => id === caller.callId && !withinCalls.includes(id));
    };
    activity.on('stop', onStop);
    return new Run(workflow, inputs, caller, this.#parts).finish().finally(() => activity.off('stop', onStop));
  }
}
