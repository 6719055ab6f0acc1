import { createTRPCClient, httpBatchStreamLink, TRPCClientError } from '@trpc/client';
import type { inferRouterInputs, inferRouterOutputs } from '@trpc/server';
import type { ApiRouter } from '../../app/api/router.ts';
import type { Problem } from '../../app/api/trpc.ts';

const KEY_ITEM = 'patchbay-key';

export type Inputs = inferRouterInputs<ApiRouter>;
export type Outputs = inferRouterOutputs<ApiRouter>;

export class SignedOut extends Error {}

export const api = createTRPCClient<ApiRouter>({
  links: [
    httpBatchStreamLink({
      url: '/api',
      methodOverride: 'POST',
      // A batch can only be cancelled whole.
      maxItems: 1,
      transformer: { serialize: (value) => value, deserialize: (value) => value },
      // A header, since a cookie would reach every port on this computer.
      headers: () => ({ 'x-patchbay-key': localStorage.getItem(KEY_ITEM) ?? '' }),
      async fetch(url, init) {
        const response = await fetch(url, init as RequestInit);
        if (response.status === 401) throw new SignedOut();
        return response;
      },
    }),
  ],
});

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
