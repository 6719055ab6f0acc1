import type { ReactNode } from 'react';

/** A quiet button that reveals more of something that was cut. */
export function ShowMore({ remaining, onClick }: { remaining: string; onClick(): void }): ReactNode {
  return (
    <button
      type="button"
      onClick={onClick}
      className="select-none whitespace-nowrap rounded-sm py-1 font-medium font-sans text-accent text-xs hover:underline"
    >
      Show more <span className="font-normal text-muted">({remaining} left)</span>
    </button>
  );
}
