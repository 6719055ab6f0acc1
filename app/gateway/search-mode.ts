import type MiniSearch from 'minisearch';
import { UserError } from '../errors.ts';
import type { Tool } from '../protocol/definitions.ts';
import { type JsonObject, objectOf, type Result } from '../protocol/messages.ts';

export const SEARCH = 'patchbay_search_tools';
export const DESCRIBE = 'patchbay_describe_tool';
export const CALL = 'patchbay_call_tool';

const MOST_HITS = 25;
const LONGEST_SUMMARY = 200;
const FILLER = new Set('a an and are at by can do for from i in is it me my of on or that the this to with'.split(' '));
const name = { type: 'string' };

/** What a client in search mode is offered in place of the inventory. */
export const SEARCH_TOOLS: Tool[] = [
  {
    name: SEARCH,
    description:
      "Find the user's tools by a few keywords. Search before saying that something cannot be done. If nothing fits, try other words.",
    inputSchema: {
      type: 'object',
      properties: {
        query: { type: 'string' },
        limit: { type: 'integer', minimum: 1, maximum: MOST_HITS, default: 5 },
      },
      required: ['query'],
    },
    annotations: { readOnlyHint: true },
  },
  {
    name: DESCRIBE,
    description: "Get a tool's description and arguments, before calling it.",
    inputSchema: { type: 'object', properties: { name }, required: ['name'] },
    annotations: { readOnlyHint: true },
  },
  {
    name: CALL,
    description: 'Call a tool that you have found.',
    inputSchema: {
      type: 'object',
      properties: { name, arguments: { type: 'object' } },
      required: ['name'],
    },
  },
];

const indexes = new WeakMap<Tool[], MiniSearch>();

/** Answers a search or a describe among `tools`, which are those that the client may use. */
export async function answerSearch(tool: string, given: JsonObject, tools: Tool[]): Promise<Result> {
  const reply = (value: JsonObject): Result => ({
    content: [{ type: 'text', text: JSON.stringify(value) }],
    structuredContent: value,
  });
  if (tool === SEARCH) {
    if (typeof given.query !== 'string')
      throw new UserError('INVALID_ARGUMENTS', '"query" is missing.', 'Give a few words on what the tool should do.');
    const hits = (await searchTools(tools, given.query)).slice(
      0,
      Math.min(Math.max(Number(given.limit) || 5, 1), MOST_HITS),
    );
    return reply({
      tools: hits.map((hit) => ({ name: hit.name, description: hit.description?.slice(0, LONGEST_SUMMARY) })),
    });
  }
  const found = tools.find((each) => each.name === given.name);
  if (!found)
    throw new UserError(
      'UNKNOWN_TOOL',
      `There is no tool ${JSON.stringify(given.name)?.slice(0, 200)}.`,
      `Find one with ${SEARCH}.`,
    );
  return reply(found);
}

/** The best match first. */
export async function searchTools(tools: Tool[], query: string): Promise<Tool[]> {
  const index = indexes.get(tools) ?? (await buildIndex(tools));
  indexes.set(tools, index);
  return index.search(query.slice(0, 1000)).flatMap(({ id }) => tools[id] ?? []);
}

async function buildIndex(tools: Tool[]): Promise<MiniSearch> {
  const [{ default: Index }, { stemmer }] = await Promise.all([import('minisearch'), import('stemmer')]);
  const index = new Index({
    fields: ['name', 'description', 'argumentNames'],
    tokenize: (text) => text.split(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u),
    processTerm: (term) => (FILLER.has(term.toLowerCase()) ? null : stemmer(term)),
    searchOptions: {
      boost: { name: 3, argumentNames: 0.5 },
      prefix: (term) => term.length > 3,
      fuzzy: (term) => (term.length > 5 ? 0.2 : false),
    },
  });
  index.addAll(
    tools.map((tool, id) => ({
      id,
      name: `${tool.name} ${tool.title ?? ''}`,
      description: tool.description ?? '',
      argumentNames: Object.keys(objectOf(tool.inputSchema.properties)).join(' '),
    })),
  );
  return index;
}
