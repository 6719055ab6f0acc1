import { type ReactNode, useState } from 'react';
import { formatCount, startOf } from './format.ts';
import { ShowMore } from './show-more.tsx';

const STEP = 20_000;

/** Text of any length. Laying out megabytes would freeze the page, so it shows a part at a time. */
export function LongText({ text, initial = STEP }: { text: string; initial?: number }): ReactNode {
  const [limit, setLimit] = useState(initial);
  if (text.length <= limit) return text;
  const shown = startOf(text, limit);
  return (
    <>
      {shown}
      {'… '}
      <ShowMore
        remaining={formatCount(text.length - shown.length, 'character')}
        onClick={() => setLimit(limit + STEP)}
      />
    </>
  );
}
