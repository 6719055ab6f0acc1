import { createTRPCClient, httpBatchStreamLink, httpLink, splitLink, TRPCClientError } from '@trpc/client';
import type { inferRouterInputs, inferRouterOutputs } from '@trpc/server';
import type { ApiRouter } from '../../app/api/router.ts';
import type { Problem } from '../../app/api/trpc.ts';

const KEY_ITEM = 'patchbay-key';
const NEWLINE = 0x0a;

export type Inputs = inferRouterInputs<ApiRouter>;
export type Outputs = inferRouterOutputs<ApiRouter>;

export class SignedOut extends Error {}

const connection = {
  url: '/api',
  methodOverride: 'POST' as const,
  transformer: { serialize: (value: unknown) => value, deserialize: (value: unknown) => value },
  // A header, since a cookie would reach every port on this computer.
  headers: () => ({ 'x-patchbay-key': localStorage.getItem(KEY_ITEM) ?? '' }),
  async fetch(url: RequestInfo | URL, init?: unknown): Promise<Response> {
    const response = await fetch(url, init as RequestInit);
    if (response.status === 401) throw new SignedOut();
    return new Response(response.body?.pipeThrough(wholeLines()), response);
  },
};

export const api = createTRPCClient<ApiRouter>({
  links: [
    splitLink({
      condition: ({ input }) => input instanceof Blob,
      true: httpLink(connection),
      // A batch can only be cancelled whole.
      false: httpBatchStreamLink({ ...connection, maxItems: 1 }),
    }),
  ],
});

/** tRPC splits all that it holds again at each chunk, which would freeze the page on a line of many megabytes. */
function wholeLines(): TransformStream<Uint8Array, Uint8Array> {
  const held: Uint8Array[] = [];
  const release = (controller: TransformStreamDefaultController<Uint8Array>): void => {
    const joined = new Uint8Array(held.reduce((sum, { length }) => sum + length, 0));
    let at = 0;
    for (const chunk of held.splice(0)) {
      joined.set(chunk, at);
      at += chunk.length;
    }
    controller.enqueue(joined);
  };
  return new TransformStream({
    transform(chunk, controller) {
      held.push(chunk);
      if (chunk.includes(NEWLINE)) release(controller);
    },
    flush: release,
  });
}

/** Trades the code in a link from `patchbay open` for this page's key. Gives whether the page has a key. */
export async function signIn(): Promise<boolean> {
  const code = new URLSearchParams(location.hash.slice(1)).get('code');
  if (code) {
    history.replaceState(null, '', location.pathname + location.search);
    const response = await fetch('/sign-in', { method: 'POST', body: code });
    if (response.ok) localStorage.setItem(KEY_ITEM, await response.text());
  }
  return localStorage.getItem(KEY_ITEM) !== null;
}

/** Any failure of the API as a cause and a next step. */
export function problemOf(error: unknown): Problem {
  const problem: Problem | undefined = error instanceof TRPCClientError ? error.data?.problem : undefined;
  return (
    problem ?? {
      code: 'HUB_LOST',
      reason: 'Patchbay did not answer.',
      nextStep: 'Check that it is running, then try again.',
    }
  );
}
