import { asText } from '../../../servers/kit/as-text.ts';
import type { Provider } from '../../upstream/provider.ts';

const QUALIFIED = /^patchbay:\/\/([\w-]+)\/(.*)$/s;
const MOST_REMEMBERED = 20_000;

export interface ResourceRoute {
  server: Provider;
  /** As the server knows it. */
  uri: string;
}

/** URIs that appeared in results but in no list, with the server that first gave each. Outlives any one inventory. */
export type SeenUris = Map<string, string>;

/**
 * Finds the server behind a resource's URI. A URI stays as it is unless it would lead to an earlier server;
 * then clients see it as `patchbay://<server>/<uri>`.
 */
export class ResourceRoutes {
  readonly #servers: Provider[];
  readonly #seen: SeenUris;
  readonly #listed = new Map<string, Provider>();
  readonly #templates: { server: Provider; text: string; literals: string[] }[] = [];

  /** Servers that are switched off keep their URIs, so that none comes to mean another server's resource. */
  constructor(servers: Provider[], seen: SeenUris) {
    this.#servers = servers;
    this.#seen = seen;
    for (const server of servers) {
      for (const { uri } of server.listing.resources) {
        if (!this.#ownerOf(String(uri))) this.#listed.set(String(uri), server);
      }
      const texts = server.listing.resourceTemplates.map(({ uriTemplate }) => String(uriTemplate));
      const free = texts.filter((text) => !this.#overlapsAnother(server, literalsOf(text)));
      this.#templates.push(...free.map((text) => ({ server, text, literals: literalsOf(text) })));
    }
  }

  /** Takes a URI or a template, as a client has it. */
  resolve(uri: string): ResourceRoute | undefined {
    const route = this.#known(uri);
    if (route) return route;
    // A server can serve URIs that it never mentioned. That routes only where no other server could be meant.
    const scheme = uri.slice(0, uri.indexOf(':') + 1);
    const serving = this.#servers.filter(
      ({ settings, listing }) => settings.enabled && listing.greeting?.capabilities.resources,
    );
    const usesScheme = ({ listing }: Provider): boolean =>
      [...listing.resources, ...listing.resourceTemplates].some((item) =>
        asText(item.uri ?? item.uriTemplate).startsWith(scheme),
      );
    const [server, rival] = serving.length > 1 ? serving.filter(usesScheme) : serving;
    return server && !rival ? { server, uri } : undefined;
  }

  expose(server: Provider, uri: string): string {
    const route = this.#known(uri);
    if (route) return route.server === server && route.uri === uri ? uri : qualified(server, uri);
    if (this.#seen.size >= MOST_REMEMBERED) this.#seen.delete(this.#seen.keys().next().value as string);
    this.#seen.set(uri, server.id);
    return uri;
  }

  exposeTemplate(server: Provider, text: string): string {
    const isFree = this.#templates.some((template) => template.server === server && template.text === text);
    return isFree && !QUALIFIED.test(text) ? text : qualified(server, text);
  }

  #known(uri: string): ResourceRoute | undefined {
    const [, id, own] = QUALIFIED.exec(uri) ?? [];
    const named = this.#byId(id);
    if (named && own) return { server: named, uri: own };
    const server = this.#ownerOf(uri) ?? this.#byId(this.#seen.get(uri));
    return server && { server, uri };
  }

  #byId(id: string | undefined): Provider | undefined {
    return id === undefined ? undefined : this.#servers.find((server) => server.id === id);
  }

  #ownerOf(uri: string): Provider | undefined {
    return this.#listed.get(uri) ?? this.#templates.find(({ literals }) => fits(uri, literals))?.server;
  }

  #overlapsAnother(server: Provider, literals: string[]): boolean {
    const start = literals[0] ?? '';
    const overlaps = ([other = '']: string[]): boolean => other.startsWith(start) || start.startsWith(other);
    if (this.#templates.some((template) => template.server !== server && overlaps(template.literals))) return true;
    return this.#listed.entries().some(([uri, owner]) => owner !== server && fits(uri, literals));
  }
}

function qualified(server: Provider, uri: string): string {
  return `patchbay://${server.id}/${uri}`;
}

function literalsOf(template: string): string[] {
  return template.split(/\{[^{}]*\}/);
}

/** Whether the fixed parts of a template appear in order. No regular expression: a server's template could make one hang. */
function fits(uri: string, literals: string[]): boolean {
  const [first = '', ...rest] = literals;
  const last = rest.pop();
  if (last === undefined) return uri === first;
  if (!uri.startsWith(first)) return false;
  let at = first.length;
  for (const literal of rest) {
    at = uri.indexOf(literal, at);
    if (at === -1) return false;
    at += literal.length;
  }
  return uri.length - last.length >= at && uri.endsWith(last);
}
