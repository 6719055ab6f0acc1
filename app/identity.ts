import manifest from '../package.json' with { type: 'json' };

/** How Patchbay introduces itself to clients and servers. */
export const IDENTITY = { name: 'patchbay', title: 'Patchbay', version: manifest.version } as const;
