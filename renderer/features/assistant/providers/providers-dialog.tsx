import { Cloud, Laptop, Pencil, Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ProviderView } from '../../../../app/assistant/providers/providers.ts';
import { api } from '../../../hub/api.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { ConfirmDialog } from '../../../ui/confirm-dialog.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { FindOllamaButton } from './find-ollama-button.tsx';
import { ProviderDialog } from './provider-dialog.tsx';

type Task = { type: 'edit'; saved?: ProviderView } | { type: 'remove'; name: string };

export function ProvidersDialog({ providers, onClose }: { providers: ProviderView[]; onClose(): void }): ReactNode {
  const [task, setTask] = useState<Task>();
  const back = (): void => setTask(undefined);
  if (task?.type === 'edit') return <ProviderDialog saved={task.saved} onClose={back} />;
  if (task?.type === 'remove') {
    return (
      <ConfirmDialog
        danger
        title={`Remove ${task.name}?`}
        description="Its key is deleted. Conversations stay, and can go on with another model."
        confirmLabel="Remove"
        onConfirm={() => api.providers.remove.mutate({ name: task.name })}
        onClose={back}
      />
    );
  }

  const footer = (
    <>
      <FindOllamaButton />
      <Button variant="primary" icon={Plus} onClick={() => setTask({ type: 'edit' })}>
        Add a provider
      </Button>
    </>
  );
  return (
    <Dialog title="Providers" description="Where the assistant's models run." footer={footer} onClose={onClose}>
      {providers.length > 0 && (
        <ul className="divide-y rounded-lg border">
          {providers.map((provider) => {
            const { name, url, model, hasKey, isRemote } = provider;
            const Icon = isRemote ? Cloud : Laptop;
            return (
              <li key={name} className="flex items-center gap-1 py-2 pr-2 pl-3">
                <Icon role="img" aria-label={isRemote ? 'Remote' : 'On this computer'} className="mr-2 text-muted" />
                <div className="min-w-0 flex-1">
                  <p className="truncate font-medium">{name}</p>
                  <p className="truncate text-muted text-xs">
                    {[model ?? 'No model chosen', new URL(url).host, hasKey && 'Key saved'].filter(Boolean).join(' · ')}
                  </p>
                </div>
                <IconButton
                  size="sm"
                  icon={Pencil}
                  label={`Edit ${name}`}
                  onClick={() => setTask({ type: 'edit', saved: provider })}
                />
                <IconButton
                  size="sm"
                  icon={Trash2}
                  label={`Remove ${name}`}
                  onClick={() => setTask({ type: 'remove', name })}
                />
              </li>
            );
          })}
        </ul>
      )}
    </Dialog>
  );
}
