import { lazy, type ReactNode, Suspense, useLayoutEffect, useState } from 'react';
import { ApprovalDock } from '../features/approvals/approval-dock.tsx';
import { CatalogueDialogs } from '../features/catalogue/catalogue-dialogs.tsx';
import { useFollowClients } from '../features/clients/store.ts';
import { DeviceDialogs } from '../features/devices/device-dialogs.tsx';
import { ImportDialog } from '../features/import/import-dialog.tsx';
import { ServerDialogs } from '../features/servers/server-dialogs.tsx';
import { useSecretsWarning } from '../features/settings/use-secrets-warning.ts';
import { useHubStore } from '../hub/store.ts';
import { cn } from '../ui/cn.ts';
import { Pane } from '../ui/pane.tsx';
import { Banners, LostBanner } from './banners.tsx';
import { CurrentScreen } from './current-screen.tsx';
import { NoHubPage } from './no-hub-page.tsx';
import { Palette } from './palette.tsx';
import { useShortcuts } from './shortcuts.ts';
import { Sidebar } from './sidebar.tsx';

const QuestionDialog = lazy(async () => ({
  default: (await import('../features/inspector/question-dialog.tsx')).QuestionDialog,
}));

export function Frame(): ReactNode {
  const link = useHubStore((store) => store.link);
  const theme = useHubStore(({ state }) => state?.theme);

  useLayoutEffect(() => {
    if (theme) document.documentElement.dataset.theme = theme;
  }, [theme]);

  if (link === 'connecting') return null;
  const hasState = theme !== undefined;
  if (link === 'live' || (link === 'lost' && hasState)) return <Window isLost={link === 'lost'} />;
  return <NoHubPage link={link} />;
}

/** While the hub is lost the screen stays, dimmed and out of reach, so that nothing typed in it is lost. */
function Window({ isLost }: { isLost: boolean }): ReactNode {
  const [hasPalette, setPalette] = useState(false);
  useFollowClients();
  useSecretsWarning();
  useShortcuts({ enabled: !isLost, hasPalette, setPalette });

  return (
    <div className="flex h-full flex-col overflow-hidden">
      {isLost && <LostBanner />}
      <div inert={isLost} className={cn('flex min-h-0 flex-1', isLost && 'opacity-45 grayscale')}>
        <Sidebar onSearch={() => setPalette(true)} />
        <div className="flex min-w-0 flex-1 flex-col">
          <Banners />
          <CurrentScreen />
          <Pane name="A waiting call">
            <ApprovalDock />
          </Pane>
        </div>
      </div>
      <Pane name="The dialog">
        {hasPalette && !isLost && <Palette onClose={() => setPalette(false)} />}
        <ServerDialogs />
        <DeviceDialogs />
        <CatalogueDialogs />
        <ImportDialog />
      </Pane>
      <Pane name="A server's question">
        <Suspense>
          <QuestionDialog />
        </Suspense>
      </Pane>
    </div>
  );
}
