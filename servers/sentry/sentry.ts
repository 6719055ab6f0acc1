import { z } from 'zod';
import { Failure } from '../kit/failure.ts';
import { HttpClient } from '../kit/http/client.ts';
import { type Advice, HttpFailure } from '../kit/http/failures.ts';
import { collectPages, nextLink, type Page } from '../kit/http/paging.ts';
import type { Query } from '../kit/http/request.ts';
import { idText, maybe, maybeText } from '../kit/http/shapes.ts';
import { urlPath } from '../kit/http/url-path.ts';
import type { Reports } from '../kit/reports.ts';
import type { CallContext } from '../kit/results.ts';
import type { Settings } from './manifest.ts';

const EVERY_PROJECT = '-1';
const Organization = z.object({ links: maybe(z.object({ regionUrl: maybeText })) });
export const Project = z.object({ id: idText, slug: z.string(), name: maybeText, platform: maybeText });

export interface Dependencies {
  sentry: Sentry;
  reports: Reports;
  apkFolder: string | undefined;
}

export type Context = Dependencies & CallContext;

export interface Ask {
  /** Under the organization's own path. It must end in a slash. */
  path: string;
  /** What the token needs for it. */
  scope: 'event:read' | 'org:read' | 'project:read';
  query?: Query;
  /** In place of the one in the settings. */
  organization?: string | undefined;
  advice?: Advice;
  signal: AbortSignal;
}

export function isSentryIo(hostname: string): boolean {
  return /(?:^|\.)sentry\.io$/.test(hostname);
}

export class Sentry {
  readonly url: URL;
  readonly #settings: z.output<typeof Settings>;
  readonly #addressOf: (url: string) => string;
  readonly #regions = new Map<string, HttpClient>();

  constructor(settings: z.output<typeof Settings>, addressOf: (url: string) => string) {
    this.url = new URL(settings.url.replace(/\/api\/0$/, ''));
    this.#settings = settings;
    this.#addressOf = addressOf;
  }

  async get<Schema extends z.ZodType>(schema: Schema, ask: Ask): Promise<z.output<Schema>> {
    return (await this.#send(schema, ask)).data;
  }

  async page<Item>(item: z.ZodType<Item>, ask: Ask, cursor?: string): Promise<Page<Item>> {
    const { data, next } = await this.#send(z.array(item), { ...ask, query: { ...ask.query, cursor } });
    return { items: data, next };
  }

  /** The value of the `project` parameter. An older Sentry takes no slug there. */
  async projectId(project: string | undefined, signal: AbortSignal): Promise<string> {
    if (project === undefined || /^\d+$/.test(project)) return project ?? EVERY_PROJECT;
    const ask: Ask = { path: 'projects/', scope: 'org:read', query: { query: project, per_page: 100 }, signal };
    try {
      const { items } = await collectPages(1000, (cursor) => this.page(Project, ask, cursor));
      const named = (key: 'slug' | 'name') => items.find((each) => each[key]?.toLowerCase() === project.toLowerCase());
      const found = named('slug') ?? named('name');
      if (found) return found.id;
    } catch (error) {
      if (error instanceof HttpFailure && error.code === 'MISSING_SCOPE') return project;
      throw error;
    }
    throw new Failure({
      code: 'UNKNOWN_PROJECT',
      reason: `The organization ${this.#settings.organization} has no project "${project}".`,
      nextStep: 'Take its slug from list_sentry_projects.',
      retrySafe: true,
    });
  }

  async #send<Schema extends z.ZodType>(
    schema: Schema,
    ask: Ask,
  ): Promise<{ data: z.output<Schema>; next: string | undefined }> {
    const { organization = this.#settings.organization, query, signal } = ask;
    const advice = { MISSING_SCOPE: this.#scopeAdvice(ask.scope), ...ask.advice };
    const request = { path: urlPath`organizations/${organization}/` + ask.path, query, signal, advice };
    const http = await this.#regionOf(organization, signal);
    const reply = await http.send(request).catch((error) => {
      if (!(error instanceof HttpFailure && /multiple projects/i.test(error.reason))) throw error;
      throw new Failure({
        code: 'PROJECT_NEEDED',
        reason: 'This Sentry account may not query several projects at once.',
        nextStep: 'Ask the user which project they mean, and give it as project. list_sentry_projects names them.',
        retrySafe: true,
      });
    });
    // There is a next link even on the last page.
    const link = nextLink(reply);
    return { data: http.parse(schema, reply, request), next: link?.results === 'true' ? link.cursor : undefined };
  }

  /** sentry.io keeps each organization in one region. The token follows only to a host of sentry.io itself. */
  async #regionOf(organization: string, signal: AbortSignal): Promise<HttpClient> {
    const known = this.#regions.get(organization);
    if (known) return known;
    const configured = this.#client(this.url.href);
    if (!isSentryIo(this.url.hostname)) return configured;
    const found = await configured
      .json(Organization, { path: urlPath`organizations/${organization}/`, signal })
      .catch((error) => {
        if (error instanceof HttpFailure && error.code === 'MISSING_SCOPE') return undefined;
        throw error;
      });
    const region = URL.parse(found?.links?.regionUrl ?? '');
    const http =
      region?.protocol === 'https:' && isSentryIo(region.hostname) ? this.#client(region.origin) : configured;
    this.#regions.set(organization, http);
    return http;
  }

  #client(url: string): HttpClient {
    return new HttpClient({
      service: 'Sentry',
      baseUrl: `${this.#addressOf(url.replace(/\/$/, ''))}/api/0/`,
      credentials: { headers: { authorization: `Bearer ${this.#settings.token}` } },
      trust: this.#settings,
      advice: {
        BAD_TOKEN:
          "It may be mistyped or revoked. Create a personal token in Sentry, and enter it in this server's settings.",
        NOT_FOUND: "Check the id, and the organization in this server's settings.",
      },
    });
  }

  #scopeAdvice(scope: Ask['scope']): string {
    const why = this.#settings.token.startsWith('sntrys_')
      ? 'This is an organization token, which is meant for CI. '
      : '';
    return `${why}Use a personal token with the scope ${scope}, of a member of this organization.`;
  }
}
