import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import type { ServerView } from '../../../app/api/views/server-view.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useHubEffect } from '../../hub/use-query.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { ExternalLink } from '../../ui/external-link.tsx';
import { StatusDot } from '../../ui/status-dot.tsx';
import { webUrl } from '../../ui/web-url.ts';
import { openServerDialog } from './store.ts';

export function SignInDialog({ server, onClose }: { server: ServerView; onClose(): void }): ReactNode {
  const { id } = server;
  const [link, setLink] = useState<string>();
  const [attempt, setAttempt] = useState(0);

  const problem = useHubEffect(
    async (signal) => {
      setLink(undefined);
      for await (const event of await api.servers.signIn.mutate({ id }, { signal })) {
        if (event.type === 'link') {
          const url = webUrl(event.url);
          setLink(url);
          if (url) window.open(url, '_blank', 'noopener,noreferrer');
        } else {
          toast.success(`Signed in to ${id}`);
          onClose();
        }
      }
    },
    [attempt],
  );

  return (
    <Dialog
      title={`Sign in to ${id}`}
      description="You sign in on the service's own page, so Patchbay never sees your password."
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          {problem && <Button onClick={() => openServerDialog({ type: 'edit', server })}>Edit server</Button>}
          {problem && (
            <Button variant="primary" onClick={() => setAttempt(attempt + 1)}>
              Try again
            </Button>
          )}
        </>
      }
    >
      {problem ? (
        <ProblemNotice problem={problem} />
      ) : (
        <div role="status" className="flex gap-2.5 rounded-lg bg-sunken p-3">
          <StatusDot status="busy" className="mt-1" />
          <div className="wrap-anywhere min-w-0">
            <p className="font-medium">
              {link ? 'Waiting for you in the browser' : 'Asking the server where to sign in'}
            </p>
            {link && (
              <p className="text-muted">
                No page opened? <ExternalLink href={link}>Sign in at {new URL(link).host}</ExternalLink>
              </p>
            )}
          </div>
        </div>
      )}
    </Dialog>
  );
}
