import { asText } from '../../servers/kit/as-text.ts';
import { CutResults } from '../policy/cap.ts';
import { masked } from '../policy/mask.ts';
import { withNotes } from '../policy/notes.ts';
import type { PipelineParts } from '../policy/pipeline.ts';
import type { Rules } from '../policy/rules/rules.ts';
import {
  ErrorCode,
  methodNotFound,
  objectOf,
  type Params,
  type Result,
  RpcError,
  textParam,
} from '../protocol/messages.ts';
import type { Caller, Origin } from '../upstream/caller.ts';
import type { Provider } from '../upstream/provider.ts';
import type { Entrance } from './entrance.ts';
import type { Inventory } from './inventory/inventory.ts';
import type { ResourceRoute } from './inventory/resource-routes.ts';
import type { Lists } from './inventory/view.ts';
import type { Offers } from './offers.ts';
import { Tasks } from './tasks.ts';
import { ToolCalls } from './tool-calls.ts';

export const LIST_METHODS: Record<string, keyof Lists | undefined> = {
  'tools/list': 'tools',
  'prompts/list': 'prompts',
  'resources/list': 'resources',
  'resources/templates/list': 'resourceTemplates',
};
const TASK_METHODS = ['tasks/get', 'tasks/result', 'tasks/update', 'tasks/cancel'];

/** Takes an MCP request from anyone, in no particular era, to the server that it is for. */
export class Router {
  readonly tasks = new Tasks();
  readonly #cutResults = new CutResults();
  readonly #inventory: Inventory;
  readonly #rules: Rules;
  readonly #offers: Offers;
  readonly #toolCalls: ToolCalls;

  constructor(parts: Omit<PipelineParts, 'cutResults'> & { offers: Offers }) {
    this.#inventory = parts.inventory;
    this.#rules = parts.rules;
    this.#offers = parts.offers;
    this.#toolCalls = new ToolCalls({ ...parts, tasks: this.tasks, cutResults: this.#cutResults });
  }

  async request(method: string, params: Params, caller: Caller, entrance: Entrance = {}): Promise<Result> {
    const { client } = caller;
    if (method === 'tools/call') return this.#toolCalls.call(params, caller, entrance);
    const list = Object.hasOwn(LIST_METHODS, method) && LIST_METHODS[method];
    if (list) {
      // Some clients read only the first page, so there is only one.
      if (params.cursor) throw new RpcError(ErrorCode.invalidParams, 'Invalid cursor: Patchbay gives each list whole.');
      return { [list]: this.#offers.lists(await this.#inventory.settledView(entrance.only), client)[list] };
    }
    if (method === 'tasks/list') return this.#listTasks(caller, entrance);
    if (TASK_METHODS.includes(method)) return this.#askAboutTask(method, params, caller, entrance);
    const rest = method === 'resources/read' && this.#cutResults.read(client, params.uri);
    if (rest) return rest;

    const [server, own] = await this.#route(method, params, client, entrance);
    entrance.reached?.(server);
    const result = await masked(
      () => this.#rules.coveringServer('mask', client, server.id),
      caller,
      (shielded) => server.request(method, own, shielded),
    ).catch((error): Result => {
      // The hub offers completion for all its servers, so one that has none gives no values.
      if (method === 'completion/complete' && error?.code === ErrorCode.methodNotFound)
        return { completion: { values: [] } };
      throw error;
    });
    return this.#inventory.view(entrance.only).exposeLinks(server, result);
  }

  async instructions(client: string, { only }: Entrance): Promise<string | undefined> {
    return this.#offers.instructions(await this.#inventory.settledView(only), client);
  }

  /** Calls `listener` with each update of a resource, until the returned function is called. */
  async subscribe(
    uri: unknown,
    origin: Origin,
    entrance: Entrance,
    listener: (params: Params) => void,
  ): Promise<() => void> {
    const { server, uri: own } = await this.#findResource(uri, origin.client, entrance);
    entrance.reached?.(server);
    const { ready, stop } = server.watch(own, origin, (params) => {
      if (this.#rules.isServerBlocked(origin.client, server.id)) return;
      const exposed =
        params.uri === own ? uri : this.#inventory.view(entrance.only).exposeUri(server, asText(params.uri));
      listener({ ...params, uri: exposed });
    });
    await ready.catch((error) => {
      stop();
      throw error;
    });
    return stop;
  }

  /** A task's result is its tool's, come late, so the rules for that tool's results apply to it. */
  async #askAboutTask(method: string, params: Params, caller: Caller, entrance: Entrance): Promise<Result> {
    const entry = this.tasks.toolOf(caller.client, params.taskId);
    const call = { caller, entry };
    const finished = (result: Result): Result =>
      withNotes(this.#rules, call, this.#cutResults.cap(this.#rules, call, result));
    entrance.reached?.(entry.server);
    const result = await masked(
      () => this.#rules.covering('mask', caller.client, entry),
      caller,
      (shielded) => entry.server.request(method, params, shielded),
    );
    const answer = result.result ? { ...result, result: finished(objectOf(result.result)) } : finished(result);
    return this.#inventory.view(entrance.only).exposeLinks(entry.server, answer);
  }

  /** A shared server would list other clients' tasks too, so each of the caller's own is asked about instead. */
  async #listTasks(caller: Caller, entrance: Entrance): Promise<Result> {
    const answers = await Promise.allSettled(
      this.tasks.idsOf(caller.client).map((taskId) => this.#askAboutTask('tasks/get', { taskId }, caller, entrance)),
    );
    return { tasks: answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : [])) };
  }

  /** The server that a request is for, and its parameters under that server's own names. */
  async #route(method: string, params: Params, client: string, entrance: Entrance): Promise<[Provider, Params]> {
    const ref = method === 'completion/complete' ? objectOf(params.ref) : undefined;
    const withOwn = (own: Params): Params => (ref ? { ...params, ref: { ...ref, ...own } } : { ...params, ...own });
    if (method === 'prompts/get' || ref?.type === 'ref/prompt') {
      const name = textParam((ref ?? params).name, 'name');
      const prompt = await this.#inventory.find(entrance.only, (view) => view.findPrompt(name));
      if (!prompt) throw new RpcError(ErrorCode.invalidParams, `Unknown prompt: ${name}`);
      this.#checkNotBlocked(client, prompt.server);
      return [prompt.server, withOwn({ name: prompt.name })];
    }
    if (method !== 'resources/read' && !ref) throw methodNotFound(method);
    const { server, uri } = await this.#findResource((ref ?? params).uri, client, entrance);
    return [server, withOwn({ uri })];
  }

  async #findResource(uri: unknown, client: string, { only }: Entrance): Promise<ResourceRoute> {
    const route = await this.#inventory.find(only, (view) => view.findResource(textParam(uri, 'uri')));
    if (!route) throw new RpcError(ErrorCode.resourceNotFound, `Resource not found: ${uri}`, { uri });
    this.#checkNotBlocked(client, route.server);
    return route;
  }

  #checkNotBlocked(client: string, { id }: Provider): void {
    if (!this.#rules.isServerBlocked(client, id)) return;
    throw new RpcError(
      ErrorCode.invalidParams,
      `Server "${id}" is blocked for this client in Patchbay. Only the user can change that.`,
    );
  }
}
