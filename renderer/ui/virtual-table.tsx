import { useVirtualizer } from '@tanstack/react-virtual';
import { type KeyboardEvent, type ReactNode, type RefObject, useEffect, useEffectEvent, useRef } from 'react';
import { Link } from 'wouter';
import { cn } from './cn.ts';

const HEADER_HEIGHT = 32;
const NEAR_ROWS = 100;

export interface Column<Row> {
  header: ReactNode;
  /** Its width and alignment, and the table widths at which it shows. */
  className: string;
  sorted?: 'ascending' | 'descending';
  cell(row: Row): ReactNode;
}

export interface VirtualTableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: Column<Row>[];
  rowHeight: number;
  keyOf(row: Row): string | number;
  /** The key of the row whose details are open. */
  current?: string | number;
  /** Hears of the rows in view and those near them. */
  onNear?(rows: Row[]): void;
  onScroll?(top: number): void;
  scroller?: RefObject<HTMLDivElement | null>;
  /** Leaves room under the last row for something that floats there. */
  padded?: boolean;
}

/** Draws only the rows in view. Give each row one `RowLink`, and raise its other controls with `relative z-1`. */
export function VirtualTable<Row>(props: VirtualTableProps<Row>): ReactNode {
  const { label, rows, columns, rowHeight, keyOf, current, onNear, onScroll, padded } = props;
  const ownScroller = useRef<HTMLDivElement>(null);
  const scroller = props.scroller ?? ownScroller;
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 8,
    scrollMargin: HEADER_HEIGHT,
  });
  const items = virtualizer.getVirtualItems();
  const start = items[0]?.index ?? 0;
  const end = start + items.length;
  const tellNear = useEffectEvent((near: Row[]) => onNear?.(near));
  useEffect(() => tellNear(rows.slice(Math.max(0, start - NEAR_ROWS), end + NEAR_ROWS)), [rows, start, end]);

  // A row that a link opened may be far out of view.
  const revealed = useRef<typeof current>(undefined);
  useEffect(() => {
    const index = current && current !== revealed.current ? rows.findIndex((row) => keyOf(row) === current) : -1;
    if (index < 0) return;
    revealed.current = current;
    const { startIndex = 0, endIndex = 0 } = virtualizer.range ?? {};
    if (index < startIndex - 1 || index > endIndex + 1) virtualizer.scrollToIndex(index, { align: 'center' });
  }, [current, rows, keyOf, virtualizer]);

  return (
    <div
      ref={scroller}
      onScroll={({ currentTarget }) => onScroll?.(currentTarget.scrollTop)}
      style={{ scrollPaddingTop: HEADER_HEIGHT }}
      className={cn('@container min-h-0 flex-1 overflow-y-auto [overflow-anchor:none]', padded && 'pb-20')}
    >
      <table aria-label={label} aria-rowcount={rows.length + 1} className="block">
        <thead className="sticky top-0 z-2 block border-b bg-canvas" style={{ height: HEADER_HEIGHT }}>
          <tr aria-rowindex={1} className="flex h-full items-center gap-4 px-6">
            {columns.map(({ header, className, sorted }, index) => (
              <th
                key={index}
                aria-sort={sorted}
                className={cn(
                  'flex shrink-0 items-center whitespace-nowrap',
                  className,
                  'font-medium text-muted text-xs',
                )}
              >
                {header}
              </th>
            ))}
          </tr>
        </thead>
        {/* Rows that each had their own `top` would take Chromium ten times as long to style. */}
        <tbody
          onKeyDown={moveBetweenRows}
          className="block"
          style={{ height: rows.length * rowHeight, paddingTop: start * rowHeight }}
        >
          {items.map(({ index }) => {
            const row = rows[index] as Row;
            return (
              <tr
                key={keyOf(row)}
                aria-rowindex={index + 2}
                data-row
                style={{ height: rowHeight }}
                className={cn(
                  'relative flex items-center gap-4 border-line/60 border-b px-6',
                  keyOf(row) === current ? 'bg-accent-soft' : 'hover:bg-hover',
                )}
              >
                {columns.map(({ cell, className }, position) => (
                  <td key={position} className={cn('flex min-w-0 shrink-0 items-center', className)}>
                    {cell(row)}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

interface RowLinkProps {
  href: string;
  current: boolean;
  /** The whole name, where the text is only a part of it. */
  label?: string;
  className?: string;
  children: ReactNode;
}

/** Covers its whole row. */
export function RowLink({ href, current, label, className, children }: RowLinkProps): ReactNode {
  return (
    <Link
      href={href}
      data-row-link
      aria-label={label}
      aria-current={current || undefined}
      className={cn(
        'cursor-default truncate outline-none after:absolute after:inset-0 after:rounded-[inherit] after:-outline-offset-2 focus-visible:after:outline-2 focus-visible:after:outline-accent',
        className,
      )}
    >
      {children}
    </Link>
  );
}

/** The arrow keys move between the links of `data-row` elements, and open details follow. */
export function moveBetweenRows(event: KeyboardEvent): void {
  if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
  const row = (event.target as Element).closest('[data-row]');
  const next = event.key === 'ArrowDown' ? row?.nextElementSibling : row?.previousElementSibling;
  const link = next?.querySelector<HTMLElement>('[data-row-link]');
  event.preventDefault();
  link?.focus({ preventScroll: true });
  next?.scrollIntoView({ block: 'nearest' });
  if (row?.querySelector('[data-row-link][aria-current]')) link?.click();
}
