import { Copy, ListChecks, LogIn, LogOut, Pencil, RotateCw, ScrollText, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import type { ServerView } from '../../../app/api/views/server-view.ts';
import { useHub } from '../../hub/store.ts';
import { nextStepInWindow, useAction } from '../../hub/use-action.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { cn } from '../../ui/cn.ts';
import { CodeBlock } from '../../ui/code-block.tsx';
import { formatCount } from '../../ui/format.ts';
import { IconTile } from '../../ui/icon-tile.tsx';
import { Menu, MenuItem, MenuSeparator } from '../../ui/menu.tsx';
import { StatusDot } from '../../ui/status-dot.tsx';
import { Switch } from '../../ui/switch.tsx';
import { restartServer, signOut, switchServer } from './actions.ts';
import { iconOf, STATES, summaryOf } from './describe.ts';
import { openServerDialog } from './store.ts';

export function ServerCard({ server }: { server: ServerView }): ReactNode {
  const { id, state, enabled, tools, about, failure, withheldTools, toolsToReview, warnings } = server;
  const { status, label } = STATES[state];
  return (
    <Card role="group" aria-label={id} className="p-0">
      <div className="flex items-center gap-3 py-3 pr-3 pl-4">
        <IconTile icon={iconOf(server)} tone={enabled && !failure ? 'accent' : 'neutral'} />
        <div className="min-w-0 flex-1">
          <h2 className="flex items-center gap-2 font-semibold">
            <Link
              href={`/servers/${id}`}
              className={cn('truncate rounded-xs hover:underline', !enabled && 'text-muted')}
            >
              {id}
            </Link>
            {withheldTools > toolsToReview && (
              <Badge tone="warning">{formatCount(withheldTools, 'tool')} withheld</Badge>
            )}
            {toolsToReview > 0 && (
              <Link href="/tools/review" className="flex rounded-md">
                <Badge tone="accent">{toolsToReview} to review</Badge>
              </Link>
            )}
            {warnings.length > 0 && <Badge>{formatCount(warnings.length, 'warning')}</Badge>}
          </h2>
          <Origin server={server} />
        </div>
        <p className="ml-3 flex w-27 shrink-0 items-center gap-2">
          <StatusDot status={status} />
          <span className={cn((state === 'idle' || state === 'disabled') && 'text-muted')}>{label}</span>
        </p>
        <p className="mr-2 @3xl:mr-6 w-18 shrink-0 whitespace-nowrap text-right text-muted tabular-nums">
          {about && formatCount(tools, 'tool')}
        </p>
        <Switch aria-label={`Offer ${id} to clients`} checked={enabled} onChange={(next) => switchServer(id, next)} />
        <ServerMenu server={server} />
      </div>
      {failure && <Failure server={server} failure={failure} />}
    </Card>
  );
}

function Origin({ server: { id, source, isFamily } }: { server: ServerView }): ReactNode {
  const devices = useHub((state) => state.devices).filter(({ family }) => family === id);
  const summary = summaryOf(source);
  if (summary) return <p className="truncate font-mono text-muted text-xs/5">{summary}</p>;
  const names = devices.map(({ name }) => name).join(', ');
  return <p className="truncate text-muted">{isFamily && names ? `Drives ${names}` : 'Comes with Patchbay'}</p>;
}

function Failure({ server, failure }: { server: ServerView; failure: NonNullable<ServerView['failure']> }): ReactNode {
  const restart = useAction(() => restartServer(server.id));
  const { label, icon, run } = {
    restart: { label: 'Restart', icon: RotateCw, run: () => restart.run() },
    edit: { label: 'Edit', icon: Pencil, run: () => openServerDialog({ type: 'edit', server }) },
    'sign-in': { label: 'Sign in', icon: LogIn, run: () => openServerDialog({ type: 'sign-in', server }) },
  }[failure.remedy];
  return (
    <div className="mr-4 ml-16 flex flex-col gap-2.5 border-t pt-2.5 pb-3">
      <div className="flex items-center gap-6">
        <p className="wrap-anywhere min-w-0 flex-1">
          <span className={cn('font-medium', failure.remedy === 'sign-in' ? 'text-warning' : 'text-danger')}>
            {failure.reason}
          </span>{' '}
          <span className="text-muted">{nextStepInWindow(failure)}</span>
        </p>
        <Button size="sm" icon={icon} pending={restart.pending} onClick={run}>
          {label}
        </Button>
      </div>
      {failure.stderr.length > 0 && (
        <CodeBlock follow label="last lines of stderr" code={failure.stderr.join('\n')} className="mb-1 max-h-32" />
      )}
    </div>
  );
}

function ServerMenu({ server }: { server: ServerView }): ReactNode {
  const { id, source, enabled, isFamily, signedIn } = server;
  const [, navigate] = useLocation();
  return (
    <Menu label={`More for ${id}`}>
      <MenuItem icon={ScrollText} onSelect={() => navigate(`/servers/${id}`)}>
        {source.type === 'url' ? 'Details' : 'Details and stderr'}
      </MenuItem>
      <MenuItem icon={Pencil} onSelect={() => openServerDialog({ type: 'edit', server })}>
        Edit
      </MenuItem>
      <MenuItem icon={ListChecks} disabled={!enabled} onSelect={() => navigate(`/inspector/check?id=${id}`)}>
        Check its tools
      </MenuItem>
      {!isFamily && (
        <MenuItem icon={Copy} onSelect={() => openServerDialog({ type: 'duplicate', server })}>
          Duplicate
        </MenuItem>
      )}
      <MenuItem icon={RotateCw} disabled={!enabled} onSelect={() => restartServer(id)}>
        Restart
      </MenuItem>
      {source.type === 'url' && !signedIn && (
        <MenuItem icon={LogIn} onSelect={() => openServerDialog({ type: 'sign-in', server })}>
          Sign in
        </MenuItem>
      )}
      {signedIn && (
        <MenuItem icon={LogOut} onSelect={() => signOut(id)}>
          Sign out
        </MenuItem>
      )}
      <MenuSeparator />
      <MenuItem danger icon={Trash2} onSelect={() => openServerDialog({ type: 'remove', server })}>
        Remove
      </MenuItem>
    </Menu>
  );
}
