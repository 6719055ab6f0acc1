import { z } from 'zod';
import { HttpClient } from '../kit/http/client.ts';
import { listOf, maybeText } from '../kit/http/shapes.ts';
import { defineTool, type Tool } from '../kit/tool.ts';

const MOST_TOPICS = 15;
const NO_KEY_NEEDED = "It needs no token, so check duckduckgo_url in this server's settings and any proxy in between.";
const NO_ANSWER = 'DuckDuckGo has no instant answer for this. That does not mean that the web has no results.';

const Topic = z.object({ FirstURL: maybeText, Text: maybeText });
const Fact = z.object({ label: maybeText, value: maybeText });

/** A field with nothing to say is an empty string, whatever it is otherwise. */
const Answer = z.object({
  Type: z.string(),
  Heading: maybeText,
  AbstractText: maybeText,
  AbstractSource: maybeText,
  AbstractURL: maybeText,
  Answer: z.union([z.object({ result: maybeText }).transform(({ result }) => result), maybeText]),
  Definition: maybeText,
  DefinitionURL: maybeText,
  Image: maybeText,
  Redirect: maybeText,
  Infobox: z.object({ content: listOf(Fact) }).catch({ content: [] }),
  Results: listOf(Topic),
  RelatedTopics: listOf(Topic.extend({ Topics: listOf(Topic) })),
});

const Result = z.object({
  found: z.boolean(),
  heading: z.string().nullable(),
  answer: z.string().nullable(),
  summary: z.string().nullable(),
  source: z.string().nullable(),
  source_url: z.string().nullable(),
  image_url: z.string().nullable(),
  facts: z.array(z.object({ label: z.string(), value: z.string() })),
  related: z.array(z.object({ text: z.string(), url: z.string() })),
  note: z.string().nullable(),
  attribution: z.string().describe('Show it with the answer.'),
});

export function instantAnswer(baseUrl: string): Tool<object> {
  const advice = {
    BAD_TOKEN: NO_KEY_NEEDED,
    MISSING_SCOPE: NO_KEY_NEEDED,
    EMPTY_REPLY: 'It does that when it is busy. Try again later.',
  };
  const duckDuckGo = new HttpClient({ service: 'DuckDuckGo', baseUrl, advice });
  return defineTool({
    name: 'instant_answer',
    title: 'Look up a topic',
    description:
      "Look up a well-known person, place or term in DuckDuckGo's instant answers, which are mostly encyclopedia summaries. This is not web search: give a topic's name, since most questions and all news have no answer.",
    input: { query: z.string().trim().min(1).max(500).describe('A topic, such as "Ada Lovelace".') },
    output: Result,
    annotations: { readOnlyHint: true, openWorldHint: true },
    async run({ query: q }, { signal }) {
      const query = { q, format: 'json', no_html: 1, no_redirect: 1, skip_disambig: 1, t: 'patchbay' };
      return resultOf(await duckDuckGo.json(Answer, { path: '/', query, signal }));
    },
  });
}

function resultOf(reply: z.output<typeof Answer>): z.input<typeof Result> {
  const topics = [...reply.Results, ...reply.RelatedTopics.flatMap((topic) => [topic, ...topic.Topics])];
  const related = topics.flatMap(({ Text: text, FirstURL: url }) => (text && url ? { text, url } : []));
  const summary = reply.AbstractText ?? reply.Definition;
  const found = Boolean(summary ?? reply.Answer ?? related[0]);
  const notes = [
    reply.Redirect && `This is a bang, which leads to ${reply.Redirect}. It was not followed.`,
    !found && NO_ANSWER,
    reply.Type === 'D' && 'This has several meanings. Ask again for one of the related topics.',
  ];
  return {
    found,
    heading: reply.Heading,
    answer: reply.Answer,
    summary,
    source: reply.AbstractSource,
    source_url: reply.AbstractURL ?? reply.DefinitionURL,
    image_url: reply.Image && (URL.parse(reply.Image, 'https://duckduckgo.com')?.href ?? null),
    facts: reply.Infobox.content.flatMap(({ label, value }) => (label && value ? { label, value } : [])),
    related: related.slice(0, MOST_TOPICS),
    note: notes.find(Boolean) || null,
    attribution: 'Results from DuckDuckGo',
  };
}
