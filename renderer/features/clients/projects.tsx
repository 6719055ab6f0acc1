import { Folder, FolderPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useHub } from '../../hub/store.ts';
import { useAction } from '../../hub/use-action.ts';
import { useHubEffect, useQuery } from '../../hub/use-query.ts';
import { Button } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { IconTile } from '../../ui/icon-tile.tsx';
import { Input } from '../../ui/input.tsx';
import { Section } from '../../ui/section.tsx';
import { ClientList } from './client-rows.tsx';
import type { Client } from './store.ts';

/** Installs that hold for one folder only. */
export function Projects(): ReactNode {
  const revision = useHub((state) => state.revision);
  const { data: folders = [] } = useQuery((signal) => api.clients.projects.query(undefined, { signal }), [revision]);
  const [isChoosing, setChoosing] = useState(false);
  const [opened, setOpened] = useState<string>();

  return (
    <Section
      title="Projects"
      description="Offer Patchbay in one project only, through the config in its folder."
      actions={
        <Button icon={FolderPlus} onClick={() => setChoosing(true)}>
          Choose a project
        </Button>
      }
    >
      {folders.length > 0 && (
        <Card className="py-0">
          <ul className="divide-y">
            {folders.map((folder) => (
              <li key={folder} className="flex items-center gap-3 py-3">
                <IconTile icon={Folder} />
                <code className="wrap-anywhere min-w-0 flex-1 text-xs">{folder}</code>
                <Button aria-label={`Manage ${folder}`} className="min-w-22" onClick={() => setOpened(folder)}>
                  Manage
                </Button>
              </li>
            ))}
          </ul>
        </Card>
      )}
      {isChoosing && <FolderDialog onChoose={setOpened} onClose={() => setChoosing(false)} />}
      {opened && <ProjectDialog folder={opened} onClose={() => setOpened(undefined)} />}
    </Section>
  );
}

function FolderDialog({ onChoose, onClose }: { onChoose(folder: string): void; onClose(): void }): ReactNode {
  const [typed, setTyped] = useState('');
  const check = useAction(async () => {
    // Windows puts quotes around a path that is copied.
    const [client] = await api.clients.list.query({ project: typed.trim().replace(/^"(.*)"$/, '$1') });
    onChoose(client?.project ?? typed);
    onClose();
  });
  return (
    <Dialog
      title="Choose a project"
      onClose={onClose}
      onSubmit={check.run}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={typed.trim() === ''} pending={check.pending}>
            Continue
          </Button>
        </>
      }
    >
      <Field label="Folder" help="Its full path." error={check.problem?.reason}>
        <Input placeholder="~/code/shop" value={typed} onChange={({ target }) => setTyped(target.value)} />
      </Field>
    </Dialog>
  );
}

function ProjectDialog({ folder, onClose }: { folder: string; onClose(): void }): ReactNode {
  const revision = useHub((state) => state.revision);
  const [clients, setClients] = useState<Client[]>();
  const reload = async (signal?: AbortSignal): Promise<void> =>
    setClients(await api.clients.list.query({ project: folder }, { signal }));
  const problem = useHubEffect(reload, [folder, revision]);
  return (
    <Dialog
      title="Clients for this project"
      description={<code className="text-xs">{folder}</code>}
      size="lg"
      onClose={onClose}
      footer={<Button onClick={onClose}>Done</Button>}
    >
      <ProblemNotice problem={problem} />
      {clients && <ClientList clients={clients} reload={reload} />}
    </Dialog>
  );
}
