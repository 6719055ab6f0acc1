import { Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useLocation } from 'wouter';
import { api, type Outputs } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { cn } from '../../ui/cn.ts';
import { ConfirmDialog } from '../../ui/confirm-dialog.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { formatCount } from '../../ui/format.ts';
import { Input } from '../../ui/input.tsx';
import { Menu, MenuItem } from '../../ui/menu.tsx';
import { ShowMore } from '../../ui/show-more.tsx';
import { StatusDot } from '../../ui/status-dot.tsx';
import { TimeAgo } from '../../ui/time-ago.tsx';

const PAGE = 50;

type Summary = Outputs['assistant']['list'][number];

export function ConversationList({
  conversations,
  current,
}: {
  conversations: Summary[];
  current?: string;
}): ReactNode {
  const [limit, setLimit] = useState(PAGE);
  return (
    <nav aria-label="Conversations" className="@3xl:w-60 w-44 shrink-0 overflow-y-auto border-r p-2">
      <ul className="flex flex-col gap-0.5">
        {conversations.slice(0, limit).map((each) => (
          <Row key={each.id} summary={each} isCurrent={each.id === current} />
        ))}
      </ul>
      {conversations.length > limit && (
        <p className="p-2.5">
          <ShowMore
            remaining={formatCount(conversations.length - limit, 'conversation')}
            onClick={() => setLimit(limit + PAGE)}
          />
        </p>
      )}
    </nav>
  );
}

function Row({ summary, isCurrent }: { summary: Summary; isCurrent: boolean }): ReactNode {
  const { id, title, updatedAt, isRunning, problem } = summary;
  const [, navigate] = useLocation();
  const [dialog, setDialog] = useState<'rename' | 'delete'>();
  const close = (): void => setDialog(undefined);

  async function remove(): Promise<void> {
    await api.assistant.remove.mutate({ id });
    if (isCurrent) navigate('/assistant', { replace: true });
  }

  return (
    <li className={cn('group relative rounded-md', isCurrent ? 'bg-accent-soft' : 'hover:bg-hover')}>
      <Link
        href={`/assistant/${id}`}
        aria-current={isCurrent ? 'page' : undefined}
        title={title}
        className="block rounded-md px-2.5 py-1.5"
      >
        <span className="block truncate font-medium">{title}</span>
        <span className="flex items-center gap-1.5 text-muted text-xs/5">
          {isRunning && <StatusDot status="busy" />}
          {problem && <StatusDot status="warning" label="Cannot be read" />}
          {isRunning ? 'Answering' : <TimeAgo time={updatedAt} />}
        </span>
      </Link>
      <span className="absolute right-0.5 bottom-0 opacity-0 focus-within:opacity-100 group-hover:opacity-100 has-aria-expanded:opacity-100">
        <Menu label={`Actions for ${title}`}>
          <MenuItem icon={Pencil} disabled={problem !== null} onSelect={() => setDialog('rename')}>
            Rename
          </MenuItem>
          <MenuItem icon={Trash2} danger onSelect={() => setDialog('delete')}>
            Delete
          </MenuItem>
        </Menu>
      </span>
      {dialog === 'rename' && <RenameDialog summary={summary} onClose={close} />}
      <ConfirmDialog
        open={dialog === 'delete'}
        danger
        title={`Delete “${title}”?`}
        description="The conversation cannot be brought back. Its calls stay in Activity."
        confirmLabel="Delete"
        onConfirm={remove}
        onClose={close}
      />
    </li>
  );
}

function RenameDialog({ summary, onClose }: { summary: Summary; onClose(): void }): ReactNode {
  const [title, setTitle] = useState(summary.title);
  const rename = useAction(() => api.assistant.update.mutate({ id: summary.id, title }).then(onClose));
  const footer = (
    <Button type="submit" variant="primary" pending={rename.pending} disabled={!title.trim()}>
      Rename
    </Button>
  );
  return (
    <Dialog size="sm" title="Rename the conversation" footer={footer} onSubmit={rename.run} onClose={onClose}>
      <Field label="Title">
        <Input value={title} maxLength={100} onChange={(event) => setTitle(event.target.value)} />
      </Field>
      <ProblemNotice problem={rename.problem} />
    </Dialog>
  );
}
