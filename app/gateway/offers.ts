import type { Rules } from '../policy/rules/rules.ts';
import type { Tool } from '../protocol/definitions.ts';
import type { Lists, View } from './inventory/view.ts';
import { SEARCH_TOOLS } from './search-mode.ts';

/** What one client is offered of a view, under the person's rules. Views are rebuilt when settings change. */
export class Offers {
  readonly #rules: Rules;
  readonly #permitted = new WeakMap<View, Map<string, Lists>>();

  constructor(rules: Rules) {
    this.#rules = rules;
  }

  lists(view: View, client: string): Lists {
    const lists = this.permitted(view, client);
    return this.isSearching(view, client) ? { ...lists, tools: SEARCH_TOOLS } : lists;
  }

  isSearching(view: View, client: string): boolean {
    return view.isMerged && this.#rules.accessOf(client).searchMode;
  }

  instructions(view: View, client: string): string | undefined {
    return view.instructions((server) => !this.#rules.isServerBlocked(client, server.id));
  }

  /** All that the client may use, also if it has to search for it. */
  permitted(view: View, client: string): Lists {
    const { policy } = this.#rules;
    if (policy.rules.length === 0 && policy.default !== 'block' && !this.#rules.accessOf(client).role)
      return view.lists;
    const byClient = this.#permitted.get(view) ?? new Map<string, Lists>();
    const lists = byClient.get(client) ?? this.#filter(view, client);
    this.#permitted.set(view, byClient.set(client, lists));
    return lists;
  }

  #filter(view: View, client: string): Lists {
    const { tools, prompts, resources, resourceTemplates } = view.lists;
    const isOpen = (route: { server: { id: string } } | undefined): boolean =>
      route !== undefined && !this.#rules.isServerBlocked(client, route.server.id);
    return {
      tools: tools.flatMap((tool) => this.#toolFor(view, client, tool) ?? []),
      prompts: prompts.filter(({ name }) => isOpen(view.findPrompt(name))),
      resources: resources.filter(({ uri }) => isOpen(view.findResource(uri))),
      resourceTemplates: resourceTemplates.filter(({ uriTemplate }) => isOpen(view.findResource(uriTemplate))),
    };
  }

  #toolFor(view: View, client: string, tool: Tool): Tool | undefined {
    const entry = view.findTool(tool.name);
    if (!entry || !this.#rules.isListed(client, entry)) return undefined;
    // A masked or cut result no longer fits its schema, and clients would reject it.
    const { outputSchema: _promised, ...unpromising } = tool;
    return (['mask', 'cap'] as const).some((kind) => this.#rules.covering(kind, client, entry).length > 0)
      ? unpromising
      : tool;
  }
}
