import { z } from 'zod';
import { messageOf, UserError } from '../errors.ts';
import type { Entrance } from '../gateway/entrance.ts';
import { forHandshakeClient } from '../gateway/eras.ts';
import type { Gateway } from '../gateway/gateway.ts';
import { estimateTokens } from '../gateway/inventory/estimate-tokens.ts';
import { type OwnedLists, withOwners } from '../gateway/inventory/owned.ts';
import type { View } from '../gateway/inventory/view.ts';
import { searchTools } from '../gateway/search-mode.ts';
import type { Approvals } from '../policy/approvals.ts';
import { Cancellation, Refusal } from '../policy/refusal.ts';
import type { Tool } from '../protocol/definitions.ts';
import { isObject, type JsonObject, type Params, type Result } from '../protocol/messages.ts';
import type { Mask } from '../secrets/mask.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import { ALL_QUESTIONS, type Caller } from '../upstream/caller.ts';
import type { Question, Questions } from '../upstream/questions.ts';
import { cutTo, piecesOfResult, textOf } from './content.ts';
import { type Attachment, type CallPart, failedCall, stoppedCall } from './conversation.ts';

/** The assistant's name in the rules and the log. */
const CLIENT = 'assistant';
const LARGEST_KEPT = 8 * 1024 * 1024;
const TOKENS_KEPT_OF_LARGER = 250_000;

export const attachmentRequest = z.union([
  z.object({ prompt: z.string(), arguments: z.record(z.string(), z.string()).default({}) }),
  z.object({ resource: z.string() }),
]);
export type AttachmentRequest = z.output<typeof attachmentRequest>;

/** Whoever waits for a request of the assistant's. */
export interface Listener extends Pick<Caller, 'signal' | 'progress'>, Pick<Entrance, 'logged' | 'failed'> {
  /** Given where a server's questions can be answered. Otherwise they go to the window, if one is open. */
  asked?(question: Question): void;
}

/** What the model is told of the chosen servers. */
export interface Offer {
  tools: Pick<Tool, 'name' | 'description' | 'inputSchema'>[];
  instructions: string;
}

export interface Offerings extends OwnedLists {
  servers: { id: string; tools: number; estimatedTokens: number }[];
}

export interface ToolboxParts {
  gateway: Gateway;
  questions: Questions;
  approvals: Approvals;
  secrets: SecretStore;
}

/** The assistant as a client of the gateway. Nothing that it does counts as a person's click. */
export class Toolbox {
  readonly #gateway: Gateway;
  readonly #questions: Questions;
  readonly #approvals: Approvals;
  readonly #mask: Mask;

  constructor({ gateway, questions, approvals, secrets }: ToolboxParts) {
    this.#gateway = gateway;
    this.#questions = questions;
    this.#approvals = approvals;
    this.#mask = secrets.mask;
  }

  /** What there is to choose from, under the rules for the assistant. */
  async offerings(): Promise<Offerings> {
    const view = await this.#gateway.inventory.settledView();
    const permitted = this.#gateway.offers.permitted(view, CLIENT);
    const lists = withOwners(view, permitted, this.#mask);
    const tools = Map.groupBy(permitted.tools, ({ name }) => serverOf(view, name));
    const others = [...lists.prompts, ...lists.resources, ...lists.templates].map(({ server }) => server);
    const servers = [...new Set([...tools.keys(), ...others])].filter(Boolean).map((id) => {
      const own = tools.get(id) ?? [];
      return { id, tools: own.length, estimatedTokens: own.reduce((sum, tool) => sum + estimateTokens(tool), 0) };
    });
    return { servers, ...lists };
  }

  /** Search mode finds every server's tools, so it applies only where all servers are chosen. */
  async offer(servers: string[] | null): Promise<Offer> {
    const { inventory, offers } = this.#gateway;
    const view = await inventory.settledView();
    const permitted = offers.permitted(view, CLIENT).tools.filter(({ name }) => isAmong(servers, serverOf(view, name)));
    const offering = new Set(permitted.map(({ name }) => serverOf(view, name)));
    return this.#mask.value({
      tools: (servers ? permitted : offers.lists(view, CLIENT).tools).map(forModel),
      instructions: view.instructions(({ id }) => offering.has(id)) ?? '',
    });
  }

  /** Never throws: whatever goes wrong is a result for the model. */
  async call(
    call: CallPart,
    servers: string[] | null,
    listener: Listener,
  ): Promise<Pick<CallPart, 'result' | 'outcome'>> {
    const { tool, arguments: given } = call;
    let mayHaveRun = true;
    const onStop = (): void => {
      mayHaveRun = call.callId !== undefined && !this.#approvals.list().some(({ callId }) => callId === call.callId);
    };
    listener.signal.addEventListener('abort', onStop);
    try {
      const { tools } = await this.offer(servers);
      const server = this.#gateway.inventory.view().findTool(tool)?.server.id;
      // A tool that is blocked or switched off goes on, so that the pipeline refuses and logs it.
      if (!tools.some(({ name }) => name === tool) && !(server && isAmong(servers, server)))
        return failedCall(await unknownTool(tool, tools));
      if (!isObject(given))
        return failedCall(
          `INVALID_ARGUMENTS: The arguments are not a JSON object, so nothing ran. Call ${tool} again with valid JSON.`,
        );
      let failure: CallPart['outcome'] = 'error';
      const failed = (error: UserError): void => {
        failure = error instanceof Refusal ? 'refused' : error instanceof Cancellation ? 'cancelled' : 'error';
      };
      const result = await this.#request('tools/call', { name: tool, arguments: given }, { ...listener, failed });
      return { result: kept(result), outcome: result.isError ? failure : 'ok' };
    } catch (error) {
      if (!listener.signal.aborted) return failedCall(this.#mask.text(messageOf(error)));
      return stoppedCall(mayHaveRun);
    } finally {
      listener.signal.removeEventListener('abort', onStop);
    }
  }

  async attach(request: AttachmentRequest, listener: Listener): Promise<Attachment> {
    const isPrompt = 'prompt' in request;
    const kind = isPrompt ? 'prompt' : 'resource';
    const name = this.#mask.text(isPrompt ? request.prompt : request.resource);
    const refuse = (why: string): never => {
      const reason = `The ${kind} ${name} could not be attached: ${why.replace(/\.$/, '')}.`;
      throw new UserError('NOT_ATTACHED', reason, 'Nothing was sent. Correct it, or leave it out.');
    };
    const { messages, contents } = await (isPrompt
      ? this.#request('prompts/get', { name: request.prompt, arguments: request.arguments }, listener)
      : this.#request('resources/read', { uri: request.resource }, listener)
    ).catch((error) => refuse(messageOf(error)));
    const content = isPrompt
      ? objectsIn(messages).flatMap((message) => objectsIn(message.content))
      : objectsIn(contents).map((resource) => ({ type: 'resource', resource }));
    if (JSON.stringify(content).length > LARGEST_KEPT) refuse('it is larger than 8 MiB');
    return { kind, name, content };
  }

  /** Stored secrets are masked in the result, so that they reach no provider, page or conversation. */
  async #request(method: string, params: Params, { asked, logged, failed, ...listener }: Listener): Promise<Result> {
    let server = '';
    const caller: Caller = {
      // The id never changes, so that a server that runs per client keeps its state.
      id: `patchbay ${CLIENT}`,
      client: CLIENT,
      capabilities: ALL_QUESTIONS,
      era: 'handshake',
      ...listener,
      ask: (question, details, withdrawn) => {
        const open = { server, method: question, params: details, client: CLIENT };
        return asked ? this.#questions.ask(open, withdrawn, asked) : this.#questions.askIfWatched(open, withdrawn);
      },
    };
    const result = await this.#gateway.router.request(method, params, caller, {
      logged,
      failed,
      reached: ({ id }) => (server = id),
    });
    return this.#mask.value(forHandshakeClient(result));
  }
}

function serverOf(view: View, tool: string): string {
  return view.findTool(tool)?.server.id ?? '';
}

function isAmong(servers: string[] | null, id: string): boolean {
  return servers === null || servers.includes(id);
}

function forModel({ name, description, inputSchema }: Offer['tools'][number]): Offer['tools'][number] {
  return { name, description, inputSchema };
}

function objectsIn(list: unknown): JsonObject[] {
  return [list].flat().filter(isObject);
}

/** A conversation is saved whole at each step, so a huge result is kept only in part. */
function kept(result: Result): JsonObject {
  if (JSON.stringify(result).length <= LARGEST_KEPT) return result;
  const text = textOf(cutTo(TOKENS_KEPT_OF_LARGER, piecesOfResult(result)));
  return { content: [{ type: 'text', text }], isError: result.isError };
}

async function unknownTool(tool: string, tools: Tool[]): Promise<string> {
  const near = (await searchTools(tools, tool)).slice(0, 5).map(({ name }) => name);
  const nextStep =
    near.length > 0
      ? `The closest are: ${near.join(', ')}.`
      : 'Use one of the tools that you were given, or tell the user that none fits.';
  return `UNKNOWN_TOOL: There is no tool ${JSON.stringify(tool.slice(0, 200))} in this conversation. ${nextStep}`;
}
