import { ChevronsDown } from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { cn } from '../../ui/cn.ts';
import { formatCount, startOf } from '../../ui/format.ts';
import { asObject, prettyJson } from '../../ui/json.ts';
import { ScrollBox } from '../../ui/scroll-box.tsx';
import { ShowMore } from '../../ui/show-more.tsx';
import { Revealed } from './revealed.tsx';

const STEP = 20_000;

/** Nothing is folded away, and the box says so whenever some of the text is out of sight. */
export function ExactArguments({ value, className }: { value: unknown; className?: string }): ReactNode {
  const text = useMemo(() => asLines(value), [value]);
  const [limit, setLimit] = useState(STEP);
  const [overflows, setOverflows] = useState(false);
  const box = useRef<HTMLDivElement>(null);
  const shown = startOf(text, limit);

  useEffect(() => {
    const element = box.current;
    if (!element) return;
    const observer = new ResizeObserver(() => setOverflows(element.scrollHeight > element.clientHeight + 1));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  return (
    <div className={cn('flex min-w-0 flex-col overflow-hidden rounded-lg border bg-sunken', className)}>
      <ScrollBox ref={box} label="Arguments" className="flex-1">
        <pre className="wrap-anywhere whitespace-break-spaces px-3 py-2 text-xs/5">
          {text ? <Revealed text={shown} /> : <span className="font-sans text-muted">No arguments</span>}
          {shown.length < text.length && (
            <>
              {'… '}
              <ShowMore
                remaining={formatCount(text.length - shown.length, 'character')}
                onClick={() => setLimit(limit + STEP)}
              />
            </>
          )}
        </pre>
      </ScrollBox>
      {overflows && (
        <p className="flex shrink-0 items-center gap-1.5 border-t bg-warning-soft px-3 py-1 text-warning text-xs">
          <ChevronsDown className="size-3.5" />
          Scroll to read all {formatCount(text.length, 'character')}
        </p>
      )}
    </div>
  );
}

/** Values are JSON, and so is an odd name, so that neither can pass for another argument. */
function asLines(value: unknown): string {
  return Object.entries(asObject(value))
    .map(([name, each]) => `${/^[\w.-]+$/.test(name) ? name : JSON.stringify(name)}: ${asText(each)}`)
    .join('\n');
}

/** A point or a set of joint angles is easier to check on one line. */
function asText(value: unknown): string {
  const isNumbers = Array.isArray(value) && value.every((each) => typeof each === 'number');
  return isNumbers ? `[${value.join(', ')}]` : prettyJson(value);
}
