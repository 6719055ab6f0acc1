import type { Activity } from '../activity/activity.ts';
import { UserError } from '../errors.ts';
import { createPipeline } from '../policy/pipeline.ts';
import type { Call, Next } from '../policy/stage.ts';
import {
  ErrorCode,
  isObject,
  methodNotFound,
  objectOf,
  type Params,
  type Result,
  RpcError,
} from '../protocol/messages.ts';
import type { TokenSettings } from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import type { Caller, Origin } from '../upstream/caller.ts';
import type { Server } from '../upstream/server.ts';
import type { Inventory } from './inventory/inventory.ts';
import type { ResourceRoute } from './inventory/resource-routes.ts';
import type { Lists, View } from './inventory/view.ts';
import { Tasks } from './tasks.ts';

export const LIST_METHODS: Record<string, keyof Lists | undefined> = {
  'tools/list': 'tools',
  'prompts/list': 'prompts',
  'resources/list': 'resources',
  'resources/templates/list': 'resourceTemplates',
};

/** The way by which a client came in. */
export interface Entrance {
  /** One server under its own names, in place of the merged inventory. */
  only?: string;
  token?: TokenSettings;
  /** Hears of each server that the client's requests reach. */
  reached?(server: Server): void;
}

/** Takes an MCP request from anyone, in no particular era, to the server that it is for. */
export class Router {
  readonly tasks = new Tasks();
  readonly #inventory: Inventory;
  readonly #pipeline: Next;

  constructor(parts: { inventory: Inventory; activity: Activity; settings: SettingsStore }) {
    this.#inventory = parts.inventory;
    this.#pipeline = createPipeline(parts, forward);
  }

  async request(method: string, params: Params, caller: Caller, entrance: Entrance = {}): Promise<Result> {
    if (method === 'tools/call') return this.#callTool(params, caller, entrance);
    const list = Object.hasOwn(LIST_METHODS, method) && LIST_METHODS[method];
    if (list) {
      // Some clients read only the first page, so there is only one.
      if (params.cursor) throw new RpcError(ErrorCode.invalidParams, 'Invalid cursor: Patchbay gives each list whole.');
      return { [list]: (await this.#inventory.settledView(entrance.only)).lists[list] };
    }
    if (method === 'tasks/list') return this.tasks.list({}, caller);
    const [server, own] = await this.#route(method, params, caller, entrance);
    entrance.reached?.(server);
    const result = await server.request(method, own, caller).catch((error): Result => {
      // The hub offers completion for all its servers, so one that has none gives no values.
      if (method === 'completion/complete' && error?.code === ErrorCode.methodNotFound)
        return { completion: { values: [] } };
      throw error;
    });
    return this.#inventory.view(entrance.only).exposeLinks(server, result);
  }

  /** Calls `listener` with each update of a resource, until the returned function is called. */
  async subscribe(
    uri: unknown,
    origin: Origin,
    entrance: Entrance,
    listener: (params: Params) => void,
  ): Promise<() => void> {
    const { server, uri: own } = await this.#findResource(uri, entrance);
    entrance.reached?.(server);
    const { ready, stop } = server.watch(own, origin, (params) => {
      const exposed =
        params.uri === own ? uri : this.#inventory.view(entrance.only).exposeUri(server, String(params.uri));
      listener({ ...params, uri: exposed });
    });
    await ready.catch((error) => {
      stop();
      throw error;
    });
    return stop;
  }

  async #callTool(params: Params, caller: Caller, entrance: Entrance): Promise<Result> {
    const name = text(params.name, 'name');
    if (!isObject(params.arguments ?? {}))
      throw new RpcError(ErrorCode.invalidParams, '"arguments" must be an object.');
    const entry =
      this.#inventory.view(entrance.only).findTool(name) ??
      (await this.#inventory.settledView(entrance.only)).findTool(name);
    const controller = new AbortController();
    const cancel = (reason: unknown): void => controller.abort(reason);
    const passOn = (): void => cancel(caller.signal.reason);
    caller.signal.throwIfAborted();
    caller.signal.addEventListener('abort', passOn, { once: true });
    if (entry) entrance.reached?.(entry.server);
    try {
      const call: Call = {
        caller: { ...caller, signal: controller.signal },
        token: entrance.token,
        tool: entry?.name ?? name,
        entry,
        params,
        cancel,
      };
      const result = await this.#pipeline(call);
      if (!entry) return result;
      this.tasks.note(caller.client, entry.server, result);
      return this.#inventory.view(entrance.only).exposeLinks(entry.server, result);
    } catch (error) {
      // A model sees a result, and can act on it. It may never see a protocol error.
      if (!(error instanceof UserError)) throw error;
      return { content: [{ type: 'text', text: `${error.code}: ${error.message}` }], isError: true };
    } finally {
      caller.signal.removeEventListener('abort', passOn);
    }
  }

  /** The server that a request is for, and its parameters under that server's own names. */
  async #route(method: string, params: Params, caller: Caller, entrance: Entrance): Promise<[Server, Params]> {
    if (['tasks/get', 'tasks/result', 'tasks/update', 'tasks/cancel'].includes(method)) {
      return [this.tasks.serverOf(caller.client, params.taskId), params];
    }
    const ref = method === 'completion/complete' ? objectOf(params.ref) : undefined;
    const withOwn = (own: Params): Params => (ref ? { ...params, ref: { ...ref, ...own } } : { ...params, ...own });
    if (method === 'prompts/get' || ref?.type === 'ref/prompt') {
      const name = text((ref ?? params).name, 'name');
      const prompt = await this.#find(entrance, (view) => view.findPrompt(name));
      if (!prompt) throw new RpcError(ErrorCode.invalidParams, `Unknown prompt: ${name}`);
      return [prompt.server, withOwn({ name: prompt.name })];
    }
    if (method !== 'resources/read' && !ref) throw methodNotFound(method);
    const { server, uri } = await this.#findResource((ref ?? params).uri, entrance);
    return [server, withOwn({ uri })];
  }

  async #findResource(uri: unknown, entrance: Entrance): Promise<ResourceRoute> {
    const route = await this.#find(entrance, (view) => view.findResource(text(uri, 'uri')));
    if (!route) throw new RpcError(ErrorCode.resourceNotFound, `Resource not found: ${uri}`, { uri });
    return route;
  }

  /** What is missing may have been announced a moment ago. */
  async #find<T>({ only }: Entrance, find: (view: View) => T | undefined): Promise<T | undefined> {
    return find(this.#inventory.view(only)) ?? find(await this.#inventory.settledView(only));
  }
}

/** The end of the pipeline. */
async function forward({ entry, tool, params, caller }: Call): Promise<Result> {
  if (!entry)
    throw new RpcError(
      ErrorCode.invalidParams,
      `Unknown tool: ${tool.slice(0, 200)}. List the tools again, since they can change.`,
    );
  const { server, definition, argumentNames } = entry;
  const own: Params = { ...params, name: definition.name };
  if (!argumentNames) return server.request('tools/call', own, caller, definition.inputSchema);
  own.arguments = Object.fromEntries(
    Object.entries(objectOf(params.arguments)).map(([name, value]) => [argumentNames.get(name) ?? name, value]),
  );
  return server.request(
    'tools/call',
    own,
    caller,
    objectOf(server.listing.tools.find(({ name }) => name === definition.name)?.inputSchema),
  );
}

function text(value: unknown, name: string): string {
  if (typeof value === 'string') return value;
  throw new RpcError(ErrorCode.invalidParams, `"${name}" must be a string.`);
}
