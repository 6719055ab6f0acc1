import { Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useHub } from '../../hub/store.ts';
import { buttonClass } from '../../ui/button.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';

/** For when Patchbay's own tools are the only ones. */
export function NoTools({ className }: { className?: string }): ReactNode {
  const hasServers = useHub(({ servers }) => servers.length > 0);
  const actions = (
    <>
      <ServersLink />
      {!hasServers && (
        <Link href="/devices" className={buttonClass()}>
          Add a device
        </Link>
      )}
    </>
  );
  return (
    <EmptyState icon={Wrench} title="No tools of yours yet" className={className} actions={actions}>
      {hasServers
        ? 'None of your servers has listed a tool. Check that they are switched on and can start.'
        : 'Tools come from your servers and devices. Add one, and its tools appear here.'}
    </EmptyState>
  );
}

export function ServersLink(): ReactNode {
  const hasServers = useHub(({ servers }) => servers.length > 0);
  return (
    <Link href="/servers" className={buttonClass({ variant: 'primary' })}>
      {hasServers ? 'Go to servers' : 'Add a server'}
    </Link>
  );
}
