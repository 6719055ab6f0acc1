import { ChevronRight } from 'lucide-react';
import { memo, type ReactNode, useMemo, useState } from 'react';
import { cn } from './cn.ts';
import { CopyButton } from './copy-button.tsx';
import { formatCount, shorten } from './format.ts';
import { own, prettyJson } from './json.ts';
import { LongText } from './long-text.tsx';
import { ScrollBox } from './scroll-box.tsx';
import { ShowMore } from './show-more.tsx';

const PAGE = 100;
const ROWS_OPEN_AT_FIRST = 400;
const LEVELS_OPEN_AT_FIRST = 6;

interface JsonViewProps {
  value: unknown;
  /** What it holds, such as "arguments". Names the box and its copy button. */
  label: string;
  /** Leaves out the border and the copy button, for use inside a frame that has its own. */
  bare?: boolean;
  className?: string;
}

/** Draws only what is unfolded, so the size of the value hardly matters. */
export const JsonView = memo(function JsonView({ value, label, bare, className }: JsonViewProps): ReactNode {
  return (
    <div className={cn('relative flex min-w-0 flex-col', !bare && 'rounded-lg border bg-sunken', className)}>
      <ScrollBox label={label} className="min-h-9 py-2 pr-11 pl-6 font-mono text-muted text-xs/5">
        <Entry value={value} depth={0} rows={ROWS_OPEN_AT_FIRST} />
      </ScrollBox>
      {!bare && (
        <CopyButton text={() => prettyJson(value)} label={`Copy ${label}`} className="absolute top-1 right-2" />
      )}
    </div>
  );
});

interface EntryProps<Value = unknown> {
  name?: string;
  value: Value;
  depth: number;
  /** How many rows this entry may unfold unasked. Its children share them. */
  rows: number;
}

function Entry({ value, ...rest }: EntryProps): ReactNode {
  if (typeof value === 'object' && value !== null) return <Branch value={value} {...rest} />;
  return (
    <div className="wrap-anywhere min-w-40 whitespace-pre-wrap">
      <Key name={rest.name} />
      {typeof value === 'string' ? (
        <span className="text-code-string">
          "<LongText text={value} initial={300} />"
        </span>
      ) : (
        <span className={typeof value === 'number' ? 'text-code-number' : 'text-code-literal'}>{String(value)}</span>
      )}
    </div>
  );
}

function Key({ name }: { name?: string }): ReactNode {
  if (name === undefined) return null;
  return (
    <>
      <span className="text-code-key">{shorten(name, 200) || '""'}</span>
      {': '}
    </>
  );
}

function Branch({ name, value, depth, rows }: EntryProps<object>): ReactNode {
  const keys = useMemo(() => (Array.isArray(value) ? undefined : Object.keys(value)), [value]);
  const size = keys?.length ?? (value as unknown[]).length;
  const share = rows / Math.min(size, PAGE);
  const [toggled, setToggled] = useState<boolean>();
  const [limit, setLimit] = useState(PAGE);
  const open = toggled ?? (share >= 1 && depth < LEVELS_OPEN_AT_FIRST);
  const [opening, closing, noun] = keys ? ['{', '}', 'key'] : ['[', ']', 'item'];

  if (size === 0) {
    return (
      <div>
        <Key name={name} />
        {opening + closing}
      </div>
    );
  }
  const shown = open
    ? (keys?.slice(0, limit) ?? Array.from({ length: Math.min(size, limit) }, (_, index) => String(index)))
    : [];
  return (
    <div>
      <button
        type="button"
        aria-expanded={open}
        aria-label={`${shorten(name ?? (keys ? 'Object' : 'Array'), 200)}, ${formatCount(size, noun)}`}
        onClick={() => setToggled(!open)}
        className="relative -ml-4 block select-text whitespace-nowrap rounded-sm pl-4 text-left outline-offset-0 hover:text-ink"
      >
        <ChevronRight className={cn('absolute top-1 left-0 size-3', open && 'rotate-90')} />
        <Key name={name} />
        {open ? opening : `${opening} ${formatCount(size, noun)} ${closing}`}
      </button>
      {open && (
        <>
          <div className="ml-0.5 border-l pl-4">
            {shown.map((key) => (
              <Entry key={key} name={keys ? key : undefined} value={own(value, key)} depth={depth + 1} rows={share} />
            ))}
            {size > limit && (
              <ShowMore remaining={formatCount(size - limit, noun)} onClick={() => setLimit(limit + PAGE)} />
            )}
          </div>
          {closing}
        </>
      )}
    </div>
  );
}
