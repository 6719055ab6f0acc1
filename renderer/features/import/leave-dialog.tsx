import { type ReactNode, useState } from 'react';
import { api, type Outputs } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { useQuery } from '../../hub/use-query.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Messages } from './messages.tsx';

type Leaving = Outputs['imports']['leave'];

export function LeaveButton(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button onClick={() => setOpen(true)}>Put everything back</Button>
      {isOpen && <LeaveDialog onClose={() => setOpen(false)} />}
    </>
  );
}

function LeaveDialog({ onClose }: { onClose(): void }): ReactNode {
  const { data: plan, problem } = useQuery(() => api.imports.leave.mutate({ dryRun: true }), []);
  const [done, setDone] = useState<Leaving>();
  const leave = useAction(async () => setDone(await api.imports.leave.mutate({})));
  const shown = done ?? plan;
  const hasChanges = shown !== undefined && shown.restored.length + shown.uninstalled.length > 0;
  const doneTitle = done?.problems.length ? 'Not everything is back' : 'Everything is back';

  return (
    <Dialog
      title={done ? doneTitle : 'Put everything back?'}
      description={
        done
          ? 'Restart your clients. Patchbay keeps its own servers and secrets until you remove them.'
          : "Removed entries return to their clients, with their secrets as plain text. Patchbay's entry goes."
      }
      onClose={onClose}
      footer={
        done ? (
          <Button variant="primary" singleClick onClick={onClose}>
            Done
          </Button>
        ) : (
          <>
            <Button onClick={onClose}>Cancel</Button>
            <Button variant="danger" singleClick disabled={!hasChanges} pending={leave.pending} onClick={leave.run}>
              Put back
            </Button>
          </>
        )
      }
    >
      <ProblemNotice problem={leave.problem ?? problem} />
      <Messages tone="warning" texts={shown?.problems} />
      {hasChanges && <Changes {...shown} />}
      {shown && !hasChanges && <Messages texts={['No entry goes back, and Patchbay was found in no client.']} />}
      {hasChanges && shown.unplaced.length > 0 && (
        <Messages texts={[`These came from no client, and stay only in Patchbay: ${shown.unplaced.join(', ')}.`]} />
      )}
    </Dialog>
  );
}

function Changes({ dryRun, restored, uninstalled }: Leaving): ReactNode {
  const files = new Map([...restored, ...uninstalled].map(({ path, clientName }) => [path, clientName]));
  return (
    <ul className="divide-y rounded-lg border">
      {[...files].map(([path, clientName]) => {
        const names = restored.find((file) => file.path === path)?.names;
        return (
          <li key={path} className="wrap-anywhere px-3 py-2.5">
            <h3 className="font-semibold">{clientName}</h3>
            <p>
              {names && `${dryRun ? 'Gets' : 'Got'} back ${names.join(', ')}. `}
              {uninstalled.some((file) => file.path === path) && `Patchbay's entry ${dryRun ? 'goes' : 'is gone'}.`}
            </p>
            <code className="break-all text-muted text-xs">{path}</code>
          </li>
        );
      })}
    </ul>
  );
}
