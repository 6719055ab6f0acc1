import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { objectOf } from '../../protocol/messages.ts';
import { ifValid, plainText, webLink } from '../foreign-form.ts';
import { type About, packageWay, remoteWay, type Way } from './ways.ts';

const STATUS_KEY = 'io.modelcontextprotocol.registry/official';
const MOST_WAYS = 20;
const UNREVIEWED = 'Anyone can publish to the registry, and nobody has reviewed this server.';

const serverJson = z.object({
  name: z.string().regex(/^\w[\w.-]{0,99}\/[\w.-]{1,100}$/),
  version: z.string().regex(/^[!-~]{1,255}$/),
  title: ifValid(z.string()),
  description: ifValid(z.string()),
  websiteUrl: webLink,
  repository: ifValid(z.object({ url: webLink })),
  packages: ifValid(z.array(z.unknown())),
  remotes: ifValid(z.array(z.unknown())),
});

export interface RegistryEntry {
  name: string;
  version: string;
  title: string;
  description: string;
  homepage: string | null;
  /** The publisher's reason, or a sentence of ours, if it is deprecated. */
  deprecated: string | null;
  ways(): Way[];
}

/** Deleted usually means spam or malware. */
export function isDeleted(record: unknown): boolean {
  return statusOf(record).status === 'deleted';
}

/** Reads one of the registry's records, `{server, _meta}`, trusting none of it. Undefined if it is no server.json. */
export function readRecord(record: unknown): RegistryEntry | undefined {
  const server = serverJson.safeParse(objectOf(record).server).data;
  if (!server) return undefined;
  const { name, version, packages = [], remotes = [] } = server;
  const { status, statusMessage } = statusOf(record);
  const why = typeof statusMessage === 'string' ? plainText(statusMessage) : '';
  const deprecated = status === 'deprecated' ? `It is deprecated${why ? `: ${why}` : '.'}` : null;
  const about: About = {
    name: shortName(name),
    version,
    title: plainText(server.title ?? '', 100) || shortName(name),
    description: plainText(server.description ?? ''),
    homepage: server.websiteUrl ?? server.repository?.url,
    notes: [`Published as ${name}. ${UNREVIEWED}`, ...(deprecated ? [deprecated] : [])],
  };
  const ways = (): Way[] => [
    ...packages.slice(0, MOST_WAYS).map((each) => packageWay(each, about)),
    ...remotes.slice(0, MOST_WAYS).map((each) => remoteWay(each, about)),
  ];
  const { title, description, homepage = null } = about;
  return { name, version, title, description, homepage, deprecated, ways };
}

/** The way with this number, counted from 1, or else the first that can be used. */
export function chooseWay(
  entry: RegistryEntry,
  wanted?: number,
): Exclude<Way, { problem: string }> & { number: number } {
  const ways = entry.ways();
  const number = wanted ?? ways.findIndex(({ problem }) => !problem) + 1;
  const way = ways[number - 1];
  if (way && way.problem === undefined) return { ...way, number };
  if (wanted && !way)
    throw new UserError('UNKNOWN_WAY', `${entry.name} has no way ${wanted}.`, `It has ${ways.length}, counted from 1.`);
  const why = (way ? [way] : ways).map(({ label, problem }) => `${label}: ${problem}`).join(' ');
  throw new UserError(
    'CANNOT_RUN',
    `${entry.name} cannot be added. ${why || 'It names no package and no address.'}`,
    `See ${entry.homepage ?? "its publisher's page"} for another way to run it.`,
  );
}

function statusOf(record: unknown): Record<string, unknown> {
  return objectOf(objectOf(objectOf(record)._meta)[STATUS_KEY]);
}

/** "com.example/weather-mcp" gives "weather", and "com.example/mcp" gives "example". */
function shortName(name: string): string {
  const [owner = '', own = ''] = name.split('/');
  const words = own.split(/[-_.]/).filter((word) => !/^(?:mcp|server|)$/i.test(word));
  return words.join('-') || (owner.split('.').at(-1) ?? own);
}
