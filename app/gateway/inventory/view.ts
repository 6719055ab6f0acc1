import type { Subject } from '../../policy/rules/rules.ts';
import type { Prompt, Resource, ResourceTemplate, Tool } from '../../protocol/definitions.ts';
import { isObject, type JsonObject, type Result } from '../../protocol/messages.ts';
import type { ToolTuning } from '../../settings/tuning.ts';
import type { Provider } from '../../upstream/provider.ts';
import { exposedNames } from './names.ts';
import type { Review } from './pins.ts';
import type { RepairedTool } from './repair-tool.ts';
import { type ResourceRoute, ResourceRoutes, type SeenUris } from './resource-routes.ts';

export interface ToolEntry extends RepairedTool, Subject {
  server: Provider;
  /** Its name in the merged inventory, which is also its name in the log. */
  name: string;
  /** The tool's own switch. Its server has another. */
  enabled: boolean;
  /** The person's changes, which `definition` has and `untuned` lacks. */
  tuning: ToolTuning | undefined;
  untuned: Tool;
  review: Review | undefined;
}

export interface Lists {
  tools: Tool[];
  prompts: Prompt[];
  resources: Resource[];
  resourceTemplates: ResourceTemplate[];
}

/** What a client sees at one moment: every enabled server merged, or one server under its own names. */
export class View {
  readonly lists: Lists;
  readonly #servers: Provider[];
  readonly #tools: Map<string, ToolEntry>;
  readonly #prompts: Map<string, { server: Provider; name: string }>;
  /** Absent in the view of one server. */
  readonly #routes: ResourceRoutes | undefined;

  /** Pass `seen` to merge. */
  constructor(servers: Provider[], tools: ToolEntry[], seen?: SeenUris) {
    this.#servers = servers;
    this.#routes = seen && new ResourceRoutes(servers, seen);
    this.#tools = new Map(tools.map((entry) => [seen ? entry.name : entry.definition.name, entry]));
    const prompts = servers.flatMap((server) =>
      server.listing.prompts.map((prompt) => ({ server, prompt, name: String(prompt.name) })),
    );
    const promptNames = seen
      ? exposedNames(prompts.map(({ server, name }) => ({ server: server.id, name })))
      : prompts.map(({ name }) => name);
    const named = new Map(prompts.map((entry, index) => [promptNames[index] as string, entry]));
    this.#prompts = named;
    const enabled = servers.filter(({ settings }) => settings.enabled);
    this.lists = {
      tools: [...this.#tools]
        .filter(([, entry]) => isOffered(entry))
        .map(([name, { definition }]) => ({ ...definition, name })),
      prompts: [...named]
        .filter(([, { server }]) => server.settings.enabled)
        .map(([name, { prompt }]) => ({ ...withoutNulls(prompt), name })),
      resources: enabled.flatMap((server) =>
        server.listing.resources.map((resource) =>
          described(resource, { uri: this.exposeUri(server, String(resource.uri)) }),
        ),
      ),
      resourceTemplates: enabled.flatMap((server) =>
        server.listing.resourceTemplates.map((template) => {
          const own = String(template.uriTemplate);
          return described(template, { uriTemplate: this.#routes?.exposeTemplate(server, own) ?? own });
        }),
      ),
    };
  }

  get isMerged(): boolean {
    return this.#routes !== undefined;
  }

  instructions(includes: (server: Provider) => boolean): string | undefined {
    const sections = this.#servers.filter(includes).flatMap(({ id, settings, listing }) => {
      const text = settings.enabled && listing.greeting?.instructions;
      if (!text) return [];
      return this.#routes
        ? `# Server "${id}"\nThe names of its tools and prompts start with "${id.replaceAll('-', '_')}_".\n\n${text}`
        : text;
    });
    return sections.join('\n\n') || undefined;
  }

  /** Finds tools that are not offered too, so that a refusal can say why. */
  findTool(name: string): ToolEntry | undefined {
    return this.#tools.get(name);
  }

  findPrompt(name: string): { server: Provider; name: string } | undefined {
    return this.#prompts.get(name);
  }

  findResource(uri: string): ResourceRoute | undefined {
    if (this.#routes) return this.#routes.resolve(uri);
    const [server] = this.#servers;
    return server && { server, uri };
  }

  exposeUri(server: Provider, uri: string): string {
    return this.#routes?.expose(server, uri) ?? uri;
  }

  /** Makes the resource links in a fresh result lead back to the server that gave them. Changes `result` itself. */
  exposeLinks(server: Provider, result: Result): Result {
    const items = (list: unknown): JsonObject[] => (Array.isArray(list) ? list.filter(isObject) : []);
    const blocks = [...items(result.content), ...items(items(result.messages).map(({ content }) => content))];
    const holders = items(blocks.map((block) => (block.type === 'resource_link' ? block : block.resource)));
    for (const holder of [...holders, ...items(result.contents)]) {
      if (typeof holder.uri === 'string') holder.uri = this.exposeUri(server, holder.uri);
    }
    return result;
  }
}

export function isOffered({ server, enabled, withheld }: ToolEntry): boolean {
  return server.settings.enabled && enabled && !withheld;
}

/** Clients reject a whole list over one null, which servers in some languages write for a missing field. */
function withoutNulls(definition: JsonObject): JsonObject {
  const entries = Object.entries(definition).filter(([, value]) => value !== null);
  return Object.fromEntries(
    entries.map(([key, value]) => [
      key,
      key === 'arguments' && Array.isArray(value) ? value.filter(isObject).map(withoutNulls) : value,
    ]),
  );
}

function described<Address extends Record<string, string>>(
  definition: JsonObject,
  address: Address,
): Address & { name: string } {
  const name = typeof definition.name === 'string' ? definition.name : String(Object.values(address)[0]);
  return { ...withoutNulls(definition), name, ...address };
}
