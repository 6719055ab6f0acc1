import type { Message } from '../protocol/messages.ts';

// Bridges outlive updates, so a hub must go on understanding every earlier version of these lines.

/** The bridge's first line. Everything after it is the client's own. */
export interface Hello {
  version: 1;
  client: string;
  /** After a reconnection: the requests that set up the client's session, to be applied again in silence. */
  replay?: Message[];
}

/** The hub's first line. The bridge holds calls until then, since a dying hub's socket still takes connections. */
export const WELCOME = '{"patchbay":"welcome"}';

/** The hub's line when another is about to take its place. The bridge sends no more, and waits for its answers. */
export const HANDOVER = '{"patchbay":"handover"}';
