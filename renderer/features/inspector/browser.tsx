import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useCallback, useEffect, useMemo, useRef } from 'react';
import { cn } from '../../ui/cn.ts';
import { SearchFilter, SelectFilter } from '../../ui/filters.tsx';
import { shorten } from '../../ui/format.ts';
import { Pane } from '../../ui/pane.tsx';
import { type QueryParams, useQueryParams } from '../../ui/query-params.ts';
import { matcher } from '../../ui/search.ts';
import { moveBetweenRows, RowLink } from '../../ui/virtual-table.tsx';

const ROW_HEIGHT = 46;
const HEADING_HEIGHT = 30;

export interface Item {
  id: string;
  name: string;
  detail: string;
  server?: string;
  /** A small sign after the name. */
  mark?: ReactNode;
  /** Its address, with the list's filters kept. */
  href(filters: QueryParams): string;
}

interface BrowserProps {
  /** What the items are, such as "tools". */
  noun: string;
  items: Item[];
  current: string | undefined;
  children: ReactNode;
}

/** A searchable list, beside the item that is open. */
export function Browser({ noun, items, current, children }: BrowserProps): ReactNode {
  const { search, server } = useQueryParams();
  const servers = useMemo(() => [...new Set(items.flatMap((item) => item.server ?? []))], [items]);
  const shown = useMemo(() => {
    const matches = matcher(search);
    const found = items.filter((item) => (!server || item.server === server) && matches(item.name, item.detail));
    return [...Map.groupBy(found, (item) => item.server).values()].flat();
  }, [items, search, server]);
  return (
    <div className="flex min-h-0 flex-1">
      <div className="flex w-[clamp(13.5rem,27%,20rem)] shrink-0 flex-col border-r">
        <div className="flex flex-col gap-2 p-3 pb-2">
          <SearchFilter label={`Search ${noun}`} className="max-w-none" />
          {(servers.length > 1 || server) && (
            <SelectFilter name="server" label="Server" all="All servers" choices={servers} className="max-w-none" />
          )}
        </div>
        <ItemList noun={noun} items={shown} current={current} filters={{ search, server }} />
        {shown.length === 0 && items.length > 0 && (
          <p className="px-5 py-2 text-muted">Nothing matches. Try fewer words, or all servers.</p>
        )}
      </div>
      <div className="flex min-w-0 flex-1 flex-col">
        <Pane name="This item" resetKey={current}>
          {children}
        </Pane>
      </div>
    </div>
  );
}

function ItemList({
  noun,
  items,
  current,
  filters,
}: Omit<BrowserProps, 'children'> & { filters: QueryParams }): ReactNode {
  const scroller = useRef<HTMLElement>(null);
  const headingAt = (index: number): string | undefined => {
    const server = items[index]?.server;
    return server === items[index - 1]?.server ? undefined : (server ?? 'Not listed');
  };
  const virtualizer = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: (index) => ROW_HEIGHT + (headingAt(index) ? HEADING_HEIGHT : 0),
    // The sizes are worked out again only when this function changes.
    getItemKey: useCallback((index: number) => `${index} ${items[index]?.id}`, [items]),
    overscan: 8,
  });
  const position = items.findIndex(({ id }) => id === current);
  useEffect(() => {
    if (position >= 0) virtualizer.scrollToIndex(position);
  }, [position, virtualizer]);

  return (
    <nav ref={scroller} aria-label={`All ${noun}`} className="min-h-0 overflow-y-auto px-3 pb-3">
      <ul onKeyDown={moveBetweenRows} className="relative" style={{ height: virtualizer.getTotalSize() }}>
        {virtualizer.getVirtualItems().map(({ index, key, end }) => {
          const { id, name, detail, server, mark, href } = items[index] as Item;
          const heading = headingAt(index);
          return (
            <li
              key={key}
              data-row
              aria-posinset={index + 1}
              aria-setsize={items.length}
              style={{ top: end - ROW_HEIGHT, height: ROW_HEIGHT - 2 }}
              className={cn(
                'absolute inset-x-0 flex flex-col justify-center rounded-md px-2.5',
                id === current ? 'bg-accent-soft' : 'hover:bg-hover',
              )}
            >
              {heading && (
                <span className="pointer-events-none absolute inset-x-2.5 bottom-full truncate pb-1 font-semibold text-xs">
                  {heading}
                </span>
              )}
              <span className="flex items-center justify-between gap-1.5 rounded-[inherit]">
                <RowLink
                  href={href(filters)}
                  current={id === current}
                  label={shorten(name, 200)}
                  className="rounded-[inherit] font-mono text-xs/5"
                >
                  {shorten(withoutPrefix(name, server), 200)}
                </RowLink>
                {mark}
              </span>
              <span className="truncate text-muted text-xs">{shorten(detail, 200)}</span>
            </li>
          );
        })}
      </ul>
    </nav>
  );
}

/** The heading above already names the server. */
function withoutPrefix(name: string, server = ''): string {
  const prefix = `${server.replaceAll('-', '_')}_`;
  return (server && name.startsWith(prefix) && name.slice(prefix.length)) || name;
}
