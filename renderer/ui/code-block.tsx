import { type ReactNode, useLayoutEffect, useRef } from 'react';
import { cn } from './cn.ts';
import { CopyButton } from './copy-button.tsx';
import { LongText } from './long-text.tsx';
import { ScrollBox } from './scroll-box.tsx';

const FOLLOWED_CHARACTERS = 100_000;

interface CodeBlockProps {
  code: string;
  /** What it holds, such as "command". Names the box and its copy button. */
  label: string;
  /** For a live log: shows the end of the text, and stays there until the reader scrolls up. */
  follow?: boolean;
  className?: string;
}

export function CodeBlock({ code, label, follow, className }: CodeBlockProps): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const atEnd = useRef(true);

  useLayoutEffect(() => {
    if (follow && code && atEnd.current) box.current?.scrollTo({ top: box.current.scrollHeight });
  }, [follow, code]);

  return (
    <div className={cn('relative flex max-h-80 min-w-0 flex-col rounded-lg border bg-sunken', className)}>
      <ScrollBox
        ref={box}
        label={label}
        onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
          atEnd.current = scrollHeight - scrollTop - clientHeight < 8;
        }}
      >
        <pre className="wrap-anywhere min-h-9 whitespace-pre-wrap py-2 pr-11 pl-3 text-xs/5">
          {follow ? code.slice(-FOLLOWED_CHARACTERS) : <LongText text={code} />}
        </pre>
      </ScrollBox>
      <CopyButton text={code} label={`Copy ${label}`} className="absolute top-1 right-2" />
    </div>
  );
}
