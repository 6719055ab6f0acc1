import { type ReactNode, useState } from 'react';
import type { ImportedServer } from '../../../app/clients/import/import-view.ts';
import type { Removal } from '../../../app/clients/import/take-out.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useHub } from '../../hub/store.ts';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { Checkbox } from '../../ui/checkbox.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { FactList } from '../../ui/fact-list.tsx';
import { formatCount } from '../../ui/format.ts';
import { Notice } from '../../ui/notice.tsx';
import { StatusDot } from '../../ui/status-dot.tsx';
import { STATES } from '../servers/describe.ts';
import { ByFile } from './by-file.tsx';
import type { Imported } from './choose-step.tsx';
import { isFresh } from './found-server.tsx';
import { Messages } from './messages.tsx';

/** Shows how the imported servers are doing, and offers to take their entries out of the clients. */
export function RemoveStep({ request, result, onClose }: Imported & { onClose(): void }): ReactNode {
  const servers = useHub((state) => state.servers);
  const [ticks, setTicks] = useState<Record<string, boolean>>({});
  const [removal, setRemoval] = useState<Removal>();
  const serverOf = (entry: ImportedServer): (typeof servers)[number] | undefined =>
    servers.find(({ id }) => id === entry.id);
  // A client keeps a server that does not work here yet, unless the person says otherwise.
  const isTicked = (entry: ImportedServer): boolean =>
    entry.removable && (ticks[entry.key] ?? !serverOf(entry)?.failure);
  const keys = result.servers.filter(isTicked).map(({ key }) => key);
  const remove = useAction(async () => setRemoval(await api.imports.remove.mutate({ ...request, keys })));
  if (removal) return <Removed {...removal} onClose={onClose} />;

  const total = result.servers.filter(isFresh).length;
  const canRemove = result.servers.some(({ removable }) => removable);
  const row = (entry: ImportedServer): ReactNode => {
    const { state = 'starting', tools = 0, failure } = serverOf(entry) ?? {};
    const lacking = entry.needs.map(({ name }) => name).join(', ');
    return (
      <div className="flex flex-col gap-1">
        <div className="flex items-start justify-between gap-4">
          {canRemove ? (
            <Checkbox
              checked={isTicked(entry)}
              disabled={!entry.removable}
              onChange={(next) => setTicks({ ...ticks, [entry.key]: next })}
              className="font-medium"
            >
              {entry.name}
            </Checkbox>
          ) : (
            <span className="wrap-anywhere font-medium">{entry.name}</span>
          )}
          <span className="flex shrink-0 items-center gap-2 text-muted">
            <StatusDot status={STATES[state].status} />
            {state === 'running' || state === 'idle' ? formatCount(tools, 'tool') : STATES[state].label}
          </span>
        </div>
        {(failure || lacking) && (
          <p className={`wrap-anywhere text-muted text-xs ${canRemove ? 'ml-6' : ''}`}>
            {failure?.reason ?? `It needs ${lacking}. Import it again, or edit it, to fill that in.`}
          </p>
        )}
      </div>
    );
  };

  return (
    <Dialog
      size="lg"
      title={total > 0 ? `Imported ${formatCount(total, 'server')}` : 'Nothing new was imported'}
      description={
        canRemove &&
        'Remove the ticked entries from your clients? Their tools then show once, and their tokens leave those files. Patchbay is installed in their place, and Settings can put everything back.'
      }
      onClose={onClose}
      footer={
        canRemove ? (
          <>
            <Button onClick={onClose}>Keep them</Button>
            <Button
              variant="primary"
              singleClick
              disabled={keys.length === 0}
              pending={remove.pending}
              onClick={remove.run}
            >
              Remove {formatCount(keys.length, 'entry', 'entries')}
            </Button>
          </>
        ) : (
          <Button variant="primary" onClick={onClose}>
            Done
          </Button>
        )
      }
    >
      <Messages tone="warning" texts={result.problems} />
      <ByFile servers={result.servers} row={row} />
      <ProblemNotice problem={remove.problem} />
    </Dialog>
  );
}

function Removed({ files, problems, notes, onClose }: Removal & { onClose(): void }): ReactNode {
  const total = files.reduce((sum, { names }) => sum + names.length, 0);
  return (
    <Dialog
      size="lg"
      title={total > 0 ? `Removed ${formatCount(total, 'entry', 'entries')}` : 'Nothing was removed'}
      description={total > 0 && 'These clients now reach the servers through Patchbay.'}
      onClose={onClose}
      footer={
        <Button variant="primary" singleClick onClick={onClose}>
          Done
        </Button>
      }
    >
      <Messages tone="danger" texts={problems} />
      {total > 0 && (
        <Notice tone="warning" title="The backups still hold the tokens as plain text">
          Only you can read them. Delete them once all works: putting things back needs no backup.
        </Notice>
      )}
      <Messages title="Next" texts={notes} />
      {files.map(({ client, clientName, path, backups, names }) => (
        <section key={client + path} className="flex flex-col gap-1.5">
          <h3 className="font-semibold">{clientName}</h3>
          <FactList
            facts={{
              Removed: names.join(', '),
              Config: <code className="text-xs">{path}</code>,
              Backups: <code className="text-xs">{backups}</code>,
            }}
          />
        </section>
      ))}
    </Dialog>
  );
}
