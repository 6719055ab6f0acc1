import type { ReactNode } from 'react';
import { formatBytes, shorten } from '../format.ts';

interface FrameProps {
  /** What the block is, shown when it has no URI. */
  title: string;
  uri?: string;
  mimeType?: string;
  bytes?: number;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Frame({ title, uri, mimeType, bytes, actions, children }: FrameProps): ReactNode {
  const facts = [mimeType && shorten(mimeType, 60), bytes !== undefined && formatBytes(bytes)].filter(Boolean);
  return (
    <div className="min-w-0 divide-y overflow-hidden rounded-lg border bg-surface">
      <div className="flex min-h-9 items-center gap-2 py-1 pr-1.5 pl-3 text-xs">
        <span title={uri && shorten(uri, 500)} className="truncate font-medium">
          {shorten(uri ?? title, 500)}
        </span>
        <span className="min-w-0 shrink-[4] truncate text-muted">{facts.join(' · ')}</span>
        <div className="ml-auto flex shrink-0 items-center gap-1">{actions}</div>
      </div>
      {children}
    </div>
  );
}
