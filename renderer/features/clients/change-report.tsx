import { Undo2, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ConfigChange } from '../../../app/clients/clients.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { FactList } from '../../ui/fact-list.tsx';
import { Fold } from '../../ui/fold.tsx';
import { DiffView } from './diff-view.tsx';

const HEADLINES = {
  install: { done: 'The entry "patchbay" is in its config.', planned: 'This is what an install would change.' },
  uninstall: {
    done: 'The entry "patchbay" was taken out of its config.',
    planned: 'This is what an uninstall would change.',
  },
  undo: { done: 'The last change was undone.', planned: 'This is what an undo would change.' },
};

interface ChangeReportProps {
  change: ConfigChange;
  /** Absent when the change cannot be undone. */
  onUndo?(): void;
  onDismiss(): void;
}

/** A change that was made, or the preview of one. */
export function ChangeReport({ change, onUndo, onDismiss }: ChangeReportProps): ReactNode {
  const { step, dryRun, changed, notes } = change;
  return (
    <div role="status" className="flex flex-col gap-2 rounded-lg border bg-canvas p-3">
      <div className="flex items-start gap-2">
        <div className="wrap-anywhere min-w-0 flex-1">
          <p className="font-medium">
            {changed ? HEADLINES[step][dryRun ? 'planned' : 'done'] : 'There is nothing to change.'}
          </p>
          {notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </div>
        <div className="-mt-1 -mr-1 flex gap-1">
          {changed && !dryRun && onUndo && (
            <Button size="sm" icon={Undo2} singleClick onClick={onUndo}>
              Undo
            </Button>
          )}
          <IconButton icon={X} label="Dismiss" size="sm" onClick={onDismiss} />
        </div>
      </div>
      {changed && dryRun && <ChangedFiles {...change} />}
      {changed && !dryRun && (
        <Fold label="What changed">
          <ChangedFiles {...change} />
        </Fold>
      )}
    </div>
  );
}

function ChangedFiles({ files, dryRun }: ConfigChange): ReactNode {
  const changed = files.filter((file) => file.changed);
  return (
    <div className="flex flex-col gap-2">
      {changed.map(({ path, backup, diff }) => (
        <div key={path} className="flex flex-col gap-2">
          <FactList
            facts={{
              Config: <code className="text-xs">{path}</code>,
              Backup: backup ? <code className="text-xs">{backup}</code> : !dryRun && 'None, since the file is new.',
            }}
          />
          <DiffView lines={diff} />
        </div>
      ))}
      {changed.some(({ diff }) => diff.some((line) => line.includes('•••'))) && (
        <p className="text-muted text-xs">Other values and comments show as •••, since they may hold tokens.</p>
      )}
    </div>
  );
}
