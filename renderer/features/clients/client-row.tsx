import { AppWindow, Check, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ConfigChange } from '../../../app/clients/clients.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { FactList } from '../../ui/fact-list.tsx';
import { Fold } from '../../ui/fold.tsx';
import { IconTile } from '../../ui/icon-tile.tsx';
import { Notice } from '../../ui/notice.tsx';
import { ClientActivity } from './client-activity.tsx';
import { ConfigEntry } from './config-entry.tsx';
import { type Client, reloadClients } from './store.ts';

type Step = 'install' | 'uninstall';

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

export function ClientRow({ client, lastCallAt }: { client: Client; lastCallAt: string | undefined }): ReactNode {
  const { id, name, state, presence, problem } = client;
  const { badge, button, step } = STATES[state];
  const [last, setLast] = useState<{ step: Step; change: ConfigChange }>();
  const action = useAction(async (chosen: Step | undefined) => {
    setLast(undefined);
    if (chosen) setLast({ step: chosen, change: await api.clients[chosen].mutate({ id }) });
    await reloadClients();
  });

  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset would announce a form.
    <div role="group" aria-label={name} className="flex flex-col gap-3 py-3">
      <div className="flex items-center gap-3">
        <IconTile icon={AppWindow} tone={state === 'installed' ? 'accent' : 'neutral'} />
        <div className="min-w-0 flex-1">
          <div className="flex items-center gap-2">
            <h3 className="truncate font-semibold">{name}</h3>
            {badge}
          </div>
          {state === 'installed' || lastCallAt ? (
            <ClientActivity id={id} lastCallAt={lastCallAt} />
          ) : (
            <p className="text-muted">{PRESENCE[presence]}</p>
          )}
        </div>
        {state === 'needs-repair' && (
          <Button variant="ghost" onClick={() => action.run('uninstall')}>
            Uninstall
          </Button>
        )}
        <Button
          variant={step === 'install' && presence !== 'not-found' ? 'primary' : 'secondary'}
          singleClick
          pending={action.pending}
          onClick={() => action.run(step)}
          className="min-w-22"
        >
          {button}
        </Button>
      </div>
      <div className="ml-12 flex flex-col gap-2 empty:hidden">
        {problem && !last?.change.notes.includes(problem) && (
          <Notice tone={state === 'unreadable' ? 'danger' : 'warning'}>{problem}</Notice>
        )}
        {state !== 'unreadable' && <ProblemNotice problem={action.problem} />}
        {last && <ChangeReport {...last} onDismiss={() => setLast(undefined)} />}
      </div>
    </div>
  );
}

function ChangeReport({ step, change, onDismiss }: { step: Step; change: ConfigChange; onDismiss(): void }): ReactNode {
  const { id, changed, files, notes } = change;
  const done =
    step === 'install' ? 'The entry "patchbay" is in its config.' : 'The entry "patchbay" was taken out of its config.';
  return (
    <div role="status" className="relative flex flex-col gap-2 rounded-lg border bg-canvas p-3">
      <div className="wrap-anywhere pr-7">
        <p className="font-medium">{changed ? done : 'Nothing had to change.'}</p>
        {notes.map((note) => (
          <p key={note}>{note}</p>
        ))}
      </div>
      {changed && (
        <Fold label="What changed">
          {files
            .filter((file) => file.changed)
            .map(({ path, backup }) => (
              <FactList
                key={path}
                facts={{
                  Config: <code className="text-xs">{path}</code>,
                  Backup: backup ? <code className="text-xs">{backup}</code> : 'None, since the file is new.',
                }}
              />
            ))}
          {step === 'install' && <ConfigEntry name={id} />}
        </Fold>
      )}
      <IconButton icon={X} label="Dismiss" size="sm" onClick={onDismiss} className="absolute top-2 right-2" />
    </div>
  );
}
