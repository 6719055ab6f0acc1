import { UserError } from '../errors.ts';
import { createPipeline, type PipelineParts } from '../policy/pipeline.ts';
import type { Call, Next, ServerCall } from '../policy/stage.ts';
import { ErrorCode, isObject, objectOf, type Params, type Result, RpcError, textParam } from '../protocol/messages.ts';
import type { Caller } from '../upstream/caller.ts';
import type { Entrance } from './entrance.ts';
import type { Inventory } from './inventory/inventory.ts';
import type { Offers } from './offers.ts';
import { answerSearch, CALL, DESCRIBE, SEARCH } from './search-mode.ts';
import type { Tasks } from './tasks.ts';

/** Tells the hub's own answer from a server's, which has the same code. */
export class UnknownTool extends RpcError {}

/** Finds the tool that a call names, and sends the call down the pipeline. */
export class ToolCalls {
  readonly #inventory: Inventory;
  readonly #offers: Offers;
  readonly #tasks: Tasks;
  readonly #pipeline: Next;

  constructor(parts: PipelineParts & { offers: Offers; tasks: Tasks }) {
    this.#inventory = parts.inventory;
    this.#offers = parts.offers;
    this.#tasks = parts.tasks;
    this.#pipeline = createPipeline(parts, forward, (call) => this.#answerItself(call));
  }

  async call(given: Params, caller: Caller, entrance: Entrance): Promise<Result> {
    const { only, token, logged, byPerson = false } = entrance;
    // In search mode, the tool that is meant takes the whole pipeline as if it had been called by name.
    const isWrapped = given.name === CALL && this.#offers.isSearching(this.#inventory.view(only), caller.client);
    const { name: innerName, arguments: innerArguments } = objectOf(given.arguments);
    const params = isWrapped ? { ...given, name: innerName, arguments: innerArguments } : given;
    const name = textParam(params.name, 'name');
    if (!isObject(params.arguments ?? {}))
      throw new RpcError(ErrorCode.invalidParams, '"arguments" must be an object.');
    const entry = await this.#inventory.find(only, (view) => view.findTool(name));
    const controller = new AbortController();
    const cancel = (reason: unknown): void => controller.abort(reason);
    const passOn = (): void => cancel(caller.signal.reason);
    caller.signal.throwIfAborted();
    caller.signal.addEventListener('abort', passOn, { once: true });
    if (entry) entrance.reached?.(entry.server);
    try {
      // An argument under the server's own spelling would slip past the rules, which know the offered one.
      const offered = entry?.argumentNames
        ? renamed(params, new Map([...entry.argumentNames].map(([safe, own]) => [own, safe])))
        : params;
      const cancellable = { ...caller, signal: controller.signal, tokenId: token?.id };
      const result = await this.#pipeline({
        caller: cancellable,
        token,
        byPerson,
        logged,
        tool: entry?.name ?? name,
        entry,
        params: offered,
        decisions: [],
        cancel,
      });
      if (!entry) return result;
      this.#tasks.note(caller.client, entry, result);
      return this.#inventory.view(only).exposeLinks(entry.server, result);
    } catch (error) {
      // A model sees a result, and can act on it. It may never see a protocol error.
      if (!(error instanceof UserError)) throw error;
      entrance.failed?.(error);
      return { content: [{ type: 'text', text: `${error.code}: ${error.message}` }], isError: true };
    } finally {
      caller.signal.removeEventListener('abort', passOn);
    }
  }

  async #answerItself({ tool, params, caller }: Call): Promise<Result> {
    const view = this.#inventory.view();
    if ([SEARCH, DESCRIBE].includes(tool) && this.#offers.isSearching(view, caller.client)) {
      return answerSearch(tool, objectOf(params.arguments), this.#offers.permitted(view, caller.client).tools);
    }
    // Never a part of the name: the log could not mask a secret that was cut in two.
    const named = tool.length > 200 ? `a name of ${tool.length} characters` : tool;
    throw new UnknownTool(
      ErrorCode.invalidParams,
      `Unknown tool: ${named}. List the tools again, since they can change.`,
    );
  }
}

/** The end of the pipeline. */
async function forward({ entry: { server, untuned, argumentNames }, params, caller }: ServerCall): Promise<Result> {
  const own: Params = { ...params, name: untuned.name };
  if (!argumentNames) return server.request('tools/call', own, caller, untuned.inputSchema);
  return server.request(
    'tools/call',
    renamed(own, argumentNames),
    caller,
    objectOf(server.listing.tools.find(({ name }) => name === untuned.name)?.inputSchema),
  );
}

function renamed(params: Params, names: Map<string, string>): Params {
  return {
    ...params,
    arguments: Object.fromEntries(
      Object.entries(objectOf(params.arguments)).map(([name, value]) => [names.get(name) ?? name, value]),
    ),
  };
}
