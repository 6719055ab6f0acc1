import type { Server } from './server.ts';

/** What the inventory and the pipeline need of whatever offers tools: a server, or a part of the hub itself. */
export type Provider = Pick<Server, 'id' | 'settings' | 'listing' | 'restarts' | 'settled' | 'request' | 'watch'>;
