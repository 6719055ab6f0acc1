import { OctagonX, Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useRoute } from 'wouter';
import { useClientsStore } from '../features/clients/store.ts';
import { useFirstRun } from '../features/start/use-first-run.ts';
import { useHub } from '../hub/store.ts';
import { Button } from '../ui/button.tsx';
import { cn } from '../ui/cn.ts';
import { Logo } from '../ui/logo.tsx';
import { focusScreen } from './current-screen.tsx';
import { MAIN_SCREENS, type ScreenEntry, SETTINGS, START } from './screens.ts';
import { shortcutLabel } from './shortcuts.ts';
import { stopAll } from './stop-all.ts';

export function Sidebar({ onSearch }: { onSearch(): void }): ReactNode {
  const attention = useAttention();
  const canStopAll = useHub((state) => state.canStopAll);
  return (
    <nav
      aria-label="Screens"
      className="flex w-48 shrink-0 flex-col gap-0.5 overflow-y-auto border-r bg-sidebar p-3 lg:w-54"
    >
      <Button
        onClick={focusScreen}
        className="fixed top-4 left-3 z-10 not-focus:pointer-events-none not-focus:opacity-0"
      >
        Skip to the screen
      </Button>
      <Logo withName size={26} className="mt-1.5 mb-3.5 px-1.5" />
      <button
        type="button"
        onClick={onSearch}
        className="mb-3 flex h-8 shrink-0 items-center gap-2.5 rounded-md border bg-canvas px-2.25 text-muted hover:border-line-strong hover:text-ink"
      >
        <Search />
        Search
        <kbd className="ml-auto font-sans text-xs">{shortcutLabel('K')}</kbd>
      </button>
      {MAIN_SCREENS.map((screen) => (
        <Item
          key={screen.path}
          screen={screen}
          href={screen.path === '/rules' && attention['/rules'] ? '/rules/approvals' : undefined}
        >
          <AttentionBadge count={attention[screen.path]} />
        </Item>
      ))}
      <div className="min-h-4 flex-1" />
      {canStopAll && (
        <Button icon={OctagonX} onClick={stopAll} className="mb-2 border-danger/50 text-danger hover:border-danger">
          Stop all
        </Button>
      )}
      <StartItem />
      <Item screen={SETTINGS} />
    </nav>
  );
}

/** How many things on each screen wait for the person. */
function useAttention(): Record<string, number | undefined> {
  const { servers, devices, questions, approvals } = useHub((state) => state);
  const clients = useClientsStore((store) => store.clients);
  // A device whose server is off was silenced on purpose, and one whose server failed is counted there.
  const isServed = (family: string | null): boolean =>
    servers.some(({ id, state }) => id === family && state === 'running');
  return {
    '/servers': servers.filter(({ failure }) => failure).length,
    '/devices': devices.filter(({ state, family }) => state.problem && isServed(family)).length,
    '/tools': servers.reduce((sum, { enabled, toolsToReview }) => sum + (enabled ? toolsToReview : 0), 0),
    '/rules': approvals.length,
    '/inspector': questions.length,
    '/clients': clients?.filter(({ state }) => state === 'needs-repair' || state === 'unreadable').length,
  };
}

function AttentionBadge({ count }: { count: number | undefined }): ReactNode {
  if (!count) return null;
  return (
    <span className="ml-auto grid h-4.5 min-w-4.5 place-items-center rounded-full bg-attention px-1.25 font-semibold text-[0.6875rem]/none text-on-attention tabular-nums">
      {count}
      <span className="sr-only">{count === 1 ? ' needs attention' : ' need attention'}</span>
    </span>
  );
}

function StartItem(): ReactNode {
  const firstRun = useFirstRun();
  const [isCurrent] = useRoute(START.path);
  if (!firstRun || !(firstRun.isOffered || isCurrent)) return null;
  return (
    <Item screen={START}>
      <span className="ml-auto font-normal text-muted text-xs tabular-nums">
        {firstRun.done.filter(Boolean).length} of {firstRun.done.length}
      </span>
    </Item>
  );
}

function Item({ screen, href, children }: { screen: ScreenEntry; href?: string; children?: ReactNode }): ReactNode {
  const { path, pattern = path, title, icon: Icon } = screen;
  const [isCurrent] = useRoute(pattern);
  return (
    <Link
      href={href ?? path}
      aria-current={isCurrent ? 'page' : undefined}
      draggable={false}
      className={cn(
        'flex h-8 shrink-0 items-center gap-2.5 rounded-md px-2.5 font-medium -outline-offset-2',
        isCurrent ? 'bg-raised text-ink shadow-card ring ring-line' : 'text-muted hover:bg-hover hover:text-ink',
      )}
    >
      <Icon className={cn(isCurrent && 'text-accent')} />
      {title}
      {children}
    </Link>
  );
}
