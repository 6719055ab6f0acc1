import { Failure } from '../../kit/failure.ts';
import { isSentryIo } from '../sentry.ts';

const SHORT_ID = /^[a-z\d][\w-]*-[a-z\d]+$/i;
const EVENT = /^(?:[\da-f]{32}|latest|oldest|recommended)$/i;
const NOT_ORGANIZATIONS = ['us', 'de', 'www'];
const FORMS = "Give an issue's number (644), its short id (SHOP-4F) or the address of its page.";

export interface Reference {
  /** Digits, or a short id in capitals. */
  issue: string;
  organization?: string | undefined;
  event?: string | undefined;
  /** The link's host, when it is not this Sentry's. It is never contacted. */
  foreignHost?: string | undefined;
}

export function parseReference(given: string, sentry: URL): Reference {
  // As it comes out of a sentence, a chat message or Markdown.
  const link = /https?:\/\/[^\s<>|"'`)\]]+/i.exec(given)?.[0];
  const text = (link ?? given).replace(/^[\s<(["'`#]+|[\s>)\]"'`.,;:!?]+$/g, '');
  if (!text.includes('/')) return { issue: issueId(text, given) };
  const url = URL.parse(link ? text : `https://${text}`);
  const segments =
    url?.pathname
      .replace(/^.*\/api\/0\//, '/')
      .split('/')
      .filter(Boolean) ?? [];
  const at = segments.lastIndexOf('issues');
  if (at === -1 && segments.join('/').includes('share/issue/'))
    throw unreadable(
      "That is a share link, which does not hold the issue's id.",
      'Open it, and give the short id that it shows.',
    );
  if (!url || at === -1) throw unreadable(`${JSON.stringify(given)} is not the address of an issue.`, FORMS);
  const [id = '', page, event = ''] = segments.slice(at + 1);
  const isOurs = url.hostname === sentry.hostname || (isSentryIo(url.hostname) && isSentryIo(sentry.hostname));
  return {
    issue: issueId(id, given),
    organization: organizationIn(url.hostname, segments.slice(0, at)),
    event: page === 'events' && EVENT.test(event) ? event.toLowerCase() : undefined,
    foreignHost: isOurs ? undefined : url.hostname,
  };
}

function issueId(text: string, given: string): string {
  if (/^[\da-f]{32}$/i.test(text.replaceAll('-', '')))
    throw unreadable(
      "That is an event's id, not an issue's.",
      'Give it as the query of search_sentry_issues to find its issue.',
    );
  if (/^\d+$/.test(text) || SHORT_ID.test(text)) return text.toUpperCase();
  throw unreadable(`${JSON.stringify(given)} names no issue.`, FORMS);
}

function organizationIn(hostname: string, beforeIssues: string[]): string | undefined {
  if (beforeIssues.at(-2) === 'organizations') return beforeIssues.at(-1);
  const subdomain = /^([\w-]+)\.(?:(?:us|de)\.)?sentry\.io$/.exec(hostname)?.[1];
  if (subdomain && !NOT_ORGANIZATIONS.includes(subdomain)) return subdomain;
  // An old permalink: the organization, then the project.
  return beforeIssues.at(-2);
}

function unreadable(reason: string, nextStep: string): Failure {
  return new Failure({ code: 'INVALID_ARGUMENTS', reason, nextStep, retrySafe: true });
}
