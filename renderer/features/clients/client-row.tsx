import { AppWindow, Check, FileDiff, RotateCw, Trash2, Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ConfigChange, Step } from '../../../app/clients/clients.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { IconTile } from '../../ui/icon-tile.tsx';
import { Menu, MenuItem } from '../../ui/menu.tsx';
import { Notice } from '../../ui/notice.tsx';
import { ChangeReport } from './change-report.tsx';
import { ClientActivity } from './client-activity.tsx';
import type { Client } from './store.ts';

const STATES: Record<Client['state'], { badge?: ReactNode; button: string; step?: Step }> = {
  'not-installed': { button: 'Install', step: 'install' },
  installed: {
    badge: (
      <Badge tone="success" icon={Check}>
        Installed
      </Badge>
    ),
    button: 'Uninstall',
    step: 'uninstall',
  },
  'needs-repair': { badge: <Badge tone="warning">Needs repair</Badge>, button: 'Repair', step: 'install' },
  unreadable: { badge: <Badge tone="danger">Config unreadable</Badge>, button: 'Check again' },
};

const PRESENCE: Record<Client['presence'], string> = {
  found: 'Found on this computer',
  'settings-only': 'Its settings are on this computer',
  'not-found': 'Not found on this computer',
};

interface ClientRowProps {
  client: Client;
  lastCallAt: string | undefined;
  /** Its Install button stands out. */
  isSuggested: boolean;
  /** Reads the list again. */
  reload(): Promise<void>;
}

export function ClientRow({ client, lastCallAt, isSuggested, reload }: ClientRowProps): ReactNode {
  const { id, name, project, state, presence, problem, needsRestart, restartHint, undoes } = client;
  const { badge, button, step } = STATES[state];
  const [change, setChange] = useState<ConfigChange>();
  const action = useAction(async (chosen: Step | undefined, dryRun: boolean = false) => {
    setChange(undefined);
    if (chosen) setChange(await api.clients[chosen].mutate({ id, project: project ?? undefined, dryRun }));
    await reload();
  });
  const isPreviewing = change?.dryRun === true;

  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset would announce a form.
    <div role="group" aria-label={name} className="flex flex-col gap-3 py-3">
      <div className="flex items-center gap-3">
        <IconTile icon={AppWindow} tone={state === 'installed' ? 'accent' : 'neutral'} />
        <div className="min-w-0 flex-1">
          <div className="flex items-center gap-2">
            <h3 className="truncate font-semibold">{name}</h3>
            {badge}
            {needsRestart && <Badge icon={RotateCw}>Needs a restart</Badge>}
          </div>
          {state === 'installed' || lastCallAt ? (
            <ClientActivity id={id} lastCallAt={lastCallAt} />
          ) : (
            <p className="text-muted">{PRESENCE[presence]}</p>
          )}
        </div>
        <div className="flex items-center gap-1.5">
          {(undoes || state === 'installed' || state === 'needs-repair') && (
            <Menu label={`More for ${name}`}>
              {state === 'installed' && (
                <MenuItem icon={FileDiff} onSelect={() => action.run('uninstall', true)}>
                  Show what an uninstall changes
                </MenuItem>
              )}
              {state === 'needs-repair' && (
                <MenuItem icon={Trash2} onSelect={() => action.run('uninstall')}>
                  Uninstall
                </MenuItem>
              )}
              {undoes && (
                <MenuItem icon={Undo2} onSelect={() => action.run('undo')}>
                  Undo the last {undoes}
                </MenuItem>
              )}
            </Menu>
          )}
          {step === 'install' && (
            <Button
              variant="ghost"
              aria-expanded={isPreviewing}
              onClick={() => (isPreviewing ? setChange(undefined) : action.run(step, true))}
            >
              {isPreviewing ? 'Hide the change' : 'Show the change'}
            </Button>
          )}
          <Button
            variant={
              state === 'needs-repair' || (step === 'install' && (isSuggested || isPreviewing))
                ? 'primary'
                : 'secondary'
            }
            singleClick
            pending={action.pending}
            onClick={() => action.run(step)}
            className="min-w-22"
          >
            {button}
          </Button>
        </div>
      </div>
      <div className="ml-12 flex flex-col gap-2 empty:hidden">
        {problem && !change?.notes.includes(problem) && (
          <Notice tone={state === 'unreadable' ? 'danger' : 'warning'}>{problem}</Notice>
        )}
        {state !== 'unreadable' && <ProblemNotice problem={action.problem} />}
        {needsRestart && !change && <p className="-mt-2 text-muted">{restartHint}</p>}
        {change && (
          <ChangeReport
            change={change}
            onUndo={undoes === change.step ? () => action.run('undo') : undefined}
            onDismiss={() => setChange(undefined)}
          />
        )}
      </div>
    </div>
  );
}
