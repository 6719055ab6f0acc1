import { UserError } from '../../kit/errors.ts';
import { hasSecret } from '../credentials.ts';
import { listOf, objectOf, stringOf } from '../json.ts';
import { isWebAddress, type Settings } from '../manifest.ts';
import type { Document } from './document.ts';
import type { Operation } from './operations.ts';
import { serversOfVersion2 } from './version-2.ts';

/** A secret goes only to a host that the user typed, never to one that the document alone names. */
export function baseUrlOf(document: Document, settings: Settings): URL {
  if (settings.base_url) return new URL(settings.base_url);
  const named = mainServer(document);
  if (named && (!hasSecret(settings) || named.origin === document.url.origin)) return named;
  throw new UserError(
    'BAD_SETTING',
    named
      ? 'A secret is sent only to an address that you gave.'
      : "The document does not give the API's whole address.",
    `Set base_url in this server's settings.${named ? ` The document names ${named.href.replace(/\/$/, '')}.` : ''}`,
  );
}

/** An operation may have a server of its own. On the main server's host, that only changes the path. */
export function operationBase({ definition, pathItem }: Operation, document: Document, base: URL): URL {
  const own = firstServer(definition.servers ?? pathItem.servers, base);
  const main = mainServer(document);
  if (!own || own.href === main?.href) return base;
  return own.origin === main?.origin ? new URL(base.origin + own.pathname) : own;
}

function mainServer({ root, url, isVersion2 }: Document): URL | undefined {
  const servers = listOf(isVersion2 ? serversOfVersion2(root, url) : root.servers);
  return firstServer(servers.length > 0 ? servers : [{ url: '/' }], url);
}

function firstServer(servers: unknown, base: URL): URL | undefined {
  const { url, variables } = objectOf(listOf(servers)[0]);
  const filled = stringOf(url).replace(/\{(.*?)\}/g, (whole, name) =>
    stringOf(objectOf(objectOf(variables)[name]).default ?? whole),
  );
  const parsed = filled && !filled.includes('{') ? URL.parse(filled, base.href) : null;
  return parsed && isWebAddress(parsed.href) ? parsed : undefined;
}
