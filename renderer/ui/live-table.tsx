import { ArrowUp } from 'lucide-react';
import { type ReactNode, useMemo, useRef, useState } from 'react';
import { Button } from './button.tsx';
import { formatCount } from './format.ts';
import { VirtualTable, type VirtualTableProps } from './virtual-table.tsx';

interface LiveTableProps<Row> extends Omit<VirtualTableProps<Row>, 'onScroll' | 'scroller'> {
  /** Larger for newer rows, which come first. */
  keyOf(row: Row): number;
  /** What a row is, such as "call". */
  noun: string;
}

/** New rows arrive at the top. While the reader has scrolled down they are held back, so that nothing moves. */
export function LiveTable<Row>({ rows, noun, ...table }: LiveTableProps<Row>): ReactNode {
  const { keyOf } = table;
  const scroller = useRef<HTMLDivElement>(null);
  const [newestShown, setNewestShown] = useState<number>();
  const firstShown = newestShown === undefined ? 0 : rows.findIndex((row) => keyOf(row) <= newestShown);
  const held = Math.max(0, firstShown);
  const shown = useMemo(() => (held > 0 ? rows.slice(held) : rows), [rows, held]);

  function onScroll(top: number): void {
    const [newest] = rows;
    setNewestShown(top < 4 || newest === undefined ? undefined : (newestShown ?? keyOf(newest)));
  }

  return (
    <div className="relative flex min-h-0 flex-1 flex-col">
      <VirtualTable {...table} rows={shown} scroller={scroller} onScroll={onScroll} />
      {newestShown !== undefined && (
        <div className="pointer-events-none absolute inset-x-0 bottom-4 z-3 flex justify-center">
          <Button
            size="sm"
            variant={held > 0 ? 'primary' : 'secondary'}
            icon={ArrowUp}
            onClick={() => scroller.current?.scrollTo({ top: 0 })}
            className="pointer-events-auto rounded-full px-3 tabular-nums shadow-float"
          >
            {held > 0 ? formatCount(held, `new ${noun}`) : 'Back to live'}
          </Button>
        </div>
      )}
    </div>
  );
}
