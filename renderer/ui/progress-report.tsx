import type { ReactNode } from 'react';
import type { Progress } from '../../app/protocol/definitions.ts';
import { formatNumber, shorten } from './format.ts';
import { asNumber, asString } from './json.ts';
import { ProgressBar } from './progress-bar.tsx';

/** What a server has said of a running request, if anything. */
export function ProgressReport({ progress }: { progress: Partial<Progress> | undefined }): ReactNode {
  const value = asNumber(progress?.progress);
  const total = asNumber(progress?.total);
  return (
    <div className="flex flex-col gap-1.5">
      <ProgressBar label="Progress" value={value} total={total} />
      <div className="flex justify-between gap-4 text-muted text-xs">
        <span className="truncate">{shorten(asString(progress?.message) || 'Waiting for the server…', 300)}</span>
        {value !== undefined && (
          <span className="shrink-0 tabular-nums">
            {formatNumber(value)}
            {total ? ` of ${formatNumber(total)}` : ''}
          </span>
        )}
      </div>
    </div>
  );
}
