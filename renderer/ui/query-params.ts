import { useMemo } from 'react';
import { navigate, useSearch } from 'wouter/use-browser-location';

export type QueryParams = Record<string, string | undefined>;

/** The URL's query. The router's own hook decodes it twice, which would change a value such as "a%20b". */
export function useQueryParams(): QueryParams {
  const search = useSearch();
  return useMemo(() => Object.fromEntries(new URLSearchParams(search)), [search]);
}

/** Empty values are left out. */
export function withQuery(path: string, params: QueryParams): string {
  const query = new URLSearchParams(Object.entries(params).flatMap(([key, value]) => (value ? [[key, value]] : [])));
  return query.size > 0 ? `${path}?${query}` : path;
}

/** Changes the query without a step in the history, as a filter should. */
export function changeQuery(changes: QueryParams): void {
  const params = Object.fromEntries(new URLSearchParams(location.search));
  navigate(withQuery(location.pathname, { ...params, ...changes }), { replace: true });
}
