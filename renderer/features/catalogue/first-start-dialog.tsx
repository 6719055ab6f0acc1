import { type ReactNode, useEffectEvent, useState } from 'react';
import { useLocation } from 'wouter';
import type { ServerView } from '../../../app/api/views/server-view.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useHubEffect } from '../../hub/use-query.ts';
import { Button } from '../../ui/button.tsx';
import { CodeBlock } from '../../ui/code-block.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Notice } from '../../ui/notice.tsx';
import { ProgressBar } from '../../ui/progress-bar.tsx';
import { report } from '../servers/actions.ts';
import { openServerDialog } from '../servers/store.ts';
import { useFirstRun } from '../start/use-first-run.ts';

/** Follows a server that was just saved. Closing it leaves the start to go on. */
export function FirstStartDialog({ id, onClose }: { id: string; onClose(): void }): ReactNode {
  const [, navigate] = useLocation();
  const firstRun = useFirstRun();
  const [progress, setProgress] = useState('Starting');
  const [failed, setFailed] = useState<ServerView>();

  function leave(): void {
    onClose();
    navigate(firstRun?.isOffered ? '/start' : '/servers');
  }

  const onEnded = useEffectEvent((server: ServerView): void => {
    leave();
    if (server.state === 'needs-sign-in') openServerDialog({ type: 'sign-in', server });
    else report('Added', server);
  });

  const problem = useHubEffect(
    async (signal) => {
      for await (const event of await api.catalogue.firstStart.query({ id }, { signal })) {
        if (event.type === 'progress') setProgress(event.text);
        else if (event.server.state === 'failed') setFailed(event.server);
        else onEnded(event.server);
      }
    },
    [id],
  );

  if (failed?.failure) {
    const { reason, stderr } = failed.failure;
    return (
      <Dialog
        title={`Added ${id}, but it did not start`}
        onClose={leave}
        footer={
          <>
            <Button onClick={leave}>Not now</Button>
            <Button
              variant="primary"
              onClick={() => {
                leave();
                openServerDialog({ type: 'edit', server: failed });
              }}
            >
              Edit
            </Button>
          </>
        }
      >
        <Notice tone="danger">{reason}</Notice>
        {stderr.length > 0 && <CodeBlock follow label="last lines of stderr" code={stderr.join('\n')} />}
      </Dialog>
    );
  }
  return (
    <Dialog
      title={`Starting ${id}`}
      description="A first start may download the server, which can take a few minutes."
      onClose={leave}
      footer={
        <Button singleClick onClick={leave}>
          Go on in the background
        </Button>
      }
    >
      <div className="flex flex-col gap-2">
        <ProgressBar label={`Starting ${id}`} />
        <p className="truncate font-mono text-muted text-xs">{progress}</p>
      </div>
      <ProblemNotice problem={problem} />
    </Dialog>
  );
}
