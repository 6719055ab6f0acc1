import type { ReactNode } from 'react';
import { useHub } from '../../hub/store.ts';
import { StatusDot } from '../../ui/status-dot.tsx';
import { TimeAgo } from '../../ui/time-ago.tsx';

/** Whether a client is connected now, and when it last called. `id` is its name in the log. */
export function ClientActivity({ id, lastCallAt }: { id: string; lastCallAt: string | undefined }): ReactNode {
  const isConnected = useHub(({ connectedClients }) => connectedClients.includes(id));
  return (
    <p className="flex items-center gap-1.5 text-muted">
      <StatusDot status={isConnected ? 'ok' : 'idle'} />
      <span className="truncate">
        {isConnected ? 'Connected' : 'Not connected'} ·{' '}
        {lastCallAt ? (
          <>
            last call <TimeAgo time={lastCallAt} />
          </>
        ) : (
          'no calls yet'
        )}
      </span>
    </p>
  );
}
