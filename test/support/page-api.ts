import { createTRPCClient, httpBatchStreamLink } from '@trpc/client';
import type { TestHub } from './hub.ts';

export function redeem(link: string): Promise<Response> {
  const { origin, hash } = new URL(link);
  return fetch(`${origin}/sign-in`, { method: 'POST', body: hash.replace('#code=', '') });
}

/** The API as a signed-in page has it, without a browser. */
export async function pageApi(hub: TestHub) {
  const key = await (await redeem(await hub.api.hub.link.mutate())).text();
  return createTRPCClient({
    links: [httpBatchStreamLink({ url: `${hub.url}/api`, methodOverride: 'POST', headers: { 'x-patchbay-key': key } })],
  });
}
