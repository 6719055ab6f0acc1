import { lazy, type ReactNode, Suspense } from 'react';
import { Link, Redirect, Route, Switch } from 'wouter';
import { useHubStore } from '../hub/store.ts';
import { Logo } from '../ui/logo.tsx';
import { Pane } from '../ui/pane.tsx';
import { SCREENS } from './screens.ts';

const QuestionDialog = lazy(async () => ({
  default: (await import('../features/inspector/question-dialog.tsx')).QuestionDialog,
}));

export function Frame(): ReactNode {
  const ready = useHubStore(({ state }) => state !== undefined);
  if (!ready) return null;
  return (
    <div className="flex h-full">
      <nav aria-label="Screens" className="flex w-48 shrink-0 flex-col gap-3 border-r bg-sidebar p-4">
        <Logo withName />
        {SCREENS.map(({ path, title }) => (
          <Link key={path} href={path}>
            {title}
          </Link>
        ))}
      </nav>
      <main className="flex min-w-0 flex-1 flex-col">
        <Switch>
          {SCREENS.map(({ path, pattern = path, title, component: Component }) => (
            <Route key={path} path={pattern}>
              <Pane name={title}>
                <Suspense>
                  <Component />
                </Suspense>
              </Pane>
            </Route>
          ))}
          <Redirect to="/start" replace />
        </Switch>
      </main>
      <Suspense>
        <QuestionDialog />
      </Suspense>
    </div>
  );
}
