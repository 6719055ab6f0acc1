import { type ProtocolEra, ResourceNotFoundError, type Server } from '@modelcontextprotocol/server';

export interface Resource {
  uri: string;
  name: string;
  description: string;
  mimeType: string;
  read(): string | Promise<string>;
}

/** Offers resources. Returns the function that tells subscribers of a change. */
export function offerResources(
  server: Server,
  era: ProtocolEra,
  resources: Resource[],
  unlisted?: (uri: string) => Resource | undefined,
): (uri: string) => void {
  const subscribed = new Set<string>();

  function find(uri: string): Resource {
    const resource = resources.find((each) => each.uri === uri) ?? unlisted?.(uri);
    if (!resource) throw new ResourceNotFoundError(uri);
    return resource;
  }

  server.registerCapabilities({ resources: { subscribe: true } });
  server.setRequestHandler('resources/list', () => ({
    resources: resources.map(({ read: _read, ...listing }) => listing),
  }));
  server.setRequestHandler('resources/templates/list', () => ({ resourceTemplates: [] }));
  server.setRequestHandler('resources/read', async ({ params: { uri } }) => {
    const { mimeType, read } = find(uri);
    return { contents: [{ uri, mimeType, text: await read() }] };
  });
  server.setRequestHandler('resources/subscribe', ({ params }) => {
    subscribed.add(find(params.uri).uri);
    return {};
  });
  server.setRequestHandler('resources/unsubscribe', ({ params }) => {
    subscribed.delete(find(params.uri).uri);
    return {};
  });

  return (uri) => {
    // From 2026-07-28 on, the SDK keeps the subscriptions and drops what nobody listens for.
    if (era === 'legacy' && !subscribed.has(uri)) return;
    // Sending fails only when the client has gone, and then the process is about to exit.
    server.sendResourceUpdated({ uri }).catch(() => {});
  };
}
