import type { ReactNode } from 'react';
import { cn } from '../../ui/cn.ts';
import { ScrollBox } from '../../ui/scroll-box.tsx';

const LOOKS: Record<string, string> = { '+': 'bg-success-soft', '-': 'bg-danger-soft', ' ': 'text-muted' };

/** The lines of a unified diff. */
export function DiffView({ lines }: { lines: string[] }): ReactNode {
  if (lines.length === 0) return null;
  return (
    <div className="flex max-h-80 min-w-0 flex-col rounded-lg border bg-surface">
      <ScrollBox label="Changed lines" className="py-1.5 font-mono text-xs/5">
        {lines.map((line, index) => (
          <DiffLine key={index} line={line} isFirst={index === 0} />
        ))}
      </ScrollBox>
    </div>
  );
}

function DiffLine({ line, isFirst }: { line: string; isFirst: boolean }): ReactNode {
  const sign = line.charAt(0);
  if (sign === '@') return !isFirst && <hr className="my-1.5 border-dashed" />;
  return (
    <div className={cn('flex pr-3', LOOKS[sign])}>
      <span className="w-6 shrink-0 select-none whitespace-pre text-center">{sign}</span>
      <span className="wrap-anywhere min-w-0 whitespace-pre-wrap [tab-size:2]">{line.slice(1)}</span>
    </div>
  );
}
