import { z } from 'zod';
import { readDisposable, writeJson } from '../../../servers/kit/files/json-file.ts';
import { adapters } from '../../clients/adapters/all.ts';
import { excerpt } from '../../secrets/excerpt.ts';
import { BUNDLED } from '../../upstream/bundled.ts';
import { DEVICE_KINDS, familyOf } from '../../upstream/manifests.ts';
import type { Context } from '../context.ts';
import { procedure, router } from '../trpc.ts';

const VERSION = 1;
const MOST_LINES = 1000;
const LONGEST_LINE = 10_000;

const historySchema = z.object({ version: z.literal(VERSION), lines: z.array(z.string()) });

export interface Candidate {
  value: string;
  description?: string;
}

export const shellRouter = router({
  /** All the names that completion offers. It comes from saved lists, so it starts no server. */
  names: procedure.query(({ ctx: { gateway, servers, settings, savedRequests, secrets } }) => {
    const { tools, prompts, resources, resourceTemplates } = gateway.offers.permitted(gateway.inventory.view(), 'cli');
    const named = (value: string, description?: unknown): Candidate => ({
      value,
      description: typeof description === 'string' ? excerpt(description, 80) : undefined,
    });
    return secrets.mask.value({
      tools: tools.map(({ name, title, description }) => named(name, title ?? description)),
      prompts: prompts.map(({ name, title, description }) => named(name, title ?? description)),
      resources: [
        ...resources.map(({ uri, name }) => named(uri, name)),
        // Up to its first variable, which the person fills in.
        ...resourceTemplates.map(({ uriTemplate, name }) => named(uriTemplate.replace(/\{.*/s, ''), name)),
      ],
      servers: servers.all().map(({ id, state }) => named(id, state)),
      devices: settings.current.devices.map((device) => ({
        ...named(device.name, device.model),
        family: familyOf(device),
      })),
      requests: savedRequests.list().map(({ name, tool }) => named(name, tool)),
      clients: adapters.map(({ id, name }) => named(id, name)),
      deviceKinds: DEVICE_KINDS.map(({ kind, title }) => named(kind, title)),
      bundled: BUNDLED.map(({ kind, title }) => named(kind, title)),
    });
  }),

  /** Newest first. */
  history: procedure.query(({ ctx }) => history(ctx)),

  /** The hub keeps the history, since only it knows which lines hold a secret. */
  remember: procedure.input(z.object({ line: z.string() })).mutation(({ ctx, input: { line } }) => {
    const lines = [...new Set([line, ...history(ctx)])].filter(
      (each) => each.length <= LONGEST_LINE && ctx.secrets.mask.text(each) === each,
    );
    writeJson(ctx.home.shellHistory, { version: VERSION, lines: lines.slice(0, MOST_LINES) });
  }),
});

function history({ home }: Context): string[] {
  return readDisposable(home.shellHistory, historySchema)?.lines ?? [];
}
