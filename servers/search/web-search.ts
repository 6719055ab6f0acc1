import { z } from 'zod';
import { Failure } from '../kit/failure.ts';
import { HttpClient } from '../kit/http/client.ts';
import { HttpFailure } from '../kit/http/failures.ts';
import type { Trust } from '../kit/http/settings.ts';
import { listOf, maybeText } from '../kit/http/shapes.ts';
import { defineTool, type Tool } from '../kit/tool.ts';

const ADVICE = {
  BAD_TOKEN: "Enter the login as searxng_login in this server's settings.",
  RATE_LIMITED: "SearXNG's limiter allows 4 JSON requests an hour. Add this computer's address to its pass_ip list.",
  REDIRECT_REFUSED: "Leave out any bang such as !!g, which leads to another site. Otherwise check SearXNG's address.",
};

const Found = z.object({
  results: z.array(
    z.object({
      url: maybeText,
      title: maybeText,
      content: maybeText,
      engines: listOf(z.string()),
      publishedDate: maybeText,
    }),
  ),
  answers: listOf(z.union([z.string(), z.object({ answer: maybeText }).transform(({ answer }) => answer)])),
  infoboxes: listOf(z.object({ infobox: maybeText, content: maybeText })),
  corrections: listOf(z.string()),
  suggestions: listOf(z.string()),
  unresponsive_engines: listOf(z.array(z.unknown()).transform(([engine, cause]) => `${engine}: ${cause}`)),
});

const Results = z.object({
  query: z.string(),
  page: z.int(),
  results: z.array(
    z.object({
      title: z.string().nullable(),
      url: z.string(),
      snippet: z.string().nullable(),
      published: z.string().nullable(),
      engines: z.array(z.string()),
    }),
  ),
  left_out: z.int().describe('Results on this page beyond the limit.'),
  answers: z.array(z.string()),
  suggestions: z.array(z.string()),
  failed_engines: z.array(z.string()).describe('With any of these, results may be incomplete.'),
});

export function webSearch(baseUrl: string, login: string | undefined, trust: Trust): Tool<object> {
  const searxng = new HttpClient({
    service: 'SearXNG',
    baseUrl: baseUrl.replace(/(?<!\/)\/search$/, ''),
    credentials: login ? { headers: { authorization: `Basic ${Buffer.from(login).toString('base64')}` } } : undefined,
    trust,
    advice: ADVICE,
    // Its limiter counts by the hour, so another try would only use up more.
    retries: 0,
  });
  return defineTool({
    name: 'web_search',
    title: 'Search the web',
    description:
      "Search the web through the user's SearXNG, which merges several search engines. Gives titles, links and snippets, not the pages themselves. Use it for current or general information.",
    input: {
      query: z.string().trim().min(1).max(1000).describe('What to search for, as in any search engine.'),
      limit: z.int().min(1).max(100).default(10).describe('How many results of the page to give.'),
      page: z.int().min(1).max(100).default(1).describe('Which page of results.'),
      categories: z
        .array(z.string().regex(/^[^,]+$/))
        .optional()
        .describe('Such as general, news, it or science.'),
      language: z
        .string()
        .regex(/^[A-Za-z-]{2,12}$/)
        .optional()
        .describe('A code such as en or de-CH.'),
      time_range: z
        .enum(['day', 'week', 'month', 'year'])
        .optional()
        .describe('Only pages from the last day, week, month or year.'),
      safe_search: z.enum(['off', 'moderate', 'strict']).optional().describe('How much adult content to filter out.'),
    },
    output: Results,
    annotations: { readOnlyHint: true, openWorldHint: true },
    async run({ query: q, limit, page, categories, language, time_range, safe_search }, { signal }) {
      const safesearch = safe_search && { off: 0, moderate: 1, strict: 2 }[safe_search];
      const query = {
        q,
        format: 'json',
        pageno: page,
        categories: categories?.join(',') || undefined,
        language,
        time_range,
        safesearch,
      };
      const found = await searxng.json(Found, { path: 'search', query, signal }).catch((error) => {
        throw error instanceof HttpFailure && error.status === 403 ? jsonIsOff() : error;
      });
      const results = found.results.flatMap(({ url, title, content, engines, publishedDate }) =>
        url ? { title, url, snippet: content, published: publishedDate, engines } : [],
      );
      const boxes = found.infoboxes.map(
        ({ infobox, content }) => content && [infobox, content].filter(Boolean).join(': '),
      );
      const answers = [...found.answers, ...boxes].flatMap((answer) => answer ?? []);
      const failed = found.unresponsive_engines;
      if (results.length + answers.length === 0 && failed.length > 0) throw enginesFailed(failed);
      return {
        query: q,
        page,
        results: results.slice(0, limit),
        left_out: Math.max(0, results.length - limit),
        answers,
        suggestions: [...found.corrections, ...found.suggestions],
        failed_engines: failed,
      };
    },
  });
}

function jsonIsOff(): Failure {
  return new Failure({
    code: 'JSON_SWITCHED_OFF',
    reason:
      'SearXNG refused to answer in JSON (HTTP 403). That format is off by default, and on most public instances.',
    nextStep: 'On your own instance, add json to search.formats in settings.yml, and restart it.',
    retrySafe: true,
  });
}

function enginesFailed(engines: string[]): Failure {
  return new Failure({
    code: 'ENGINES_FAILED',
    reason: `SearXNG has no results, but these engines failed, so some may exist: ${engines.join('; ')}.`,
    nextStep: 'Try again later, or in another category.',
    retrySafe: true,
  });
}
