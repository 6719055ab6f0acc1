import { type QueryParams, withQuery } from '../../ui/query-params.ts';

/** With `call`, the form starts from that logged call's arguments. */
export function toolPath(name: string, query: QueryParams = {}): string {
  return withQuery(`/inspector/tools/${encodeURIComponent(name.toWellFormed())}`, query);
}

export function resourcePath(uri: string, query: QueryParams = {}): string {
  return withQuery('/inspector/resources', { ...query, uri });
}
