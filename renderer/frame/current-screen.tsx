import { Compass } from 'lucide-react';
import { type ReactNode, Suspense } from 'react';
import { Link, Redirect, Route, Switch, useLocation } from 'wouter';
import { useFirstRun } from '../features/start/use-first-run.ts';
import { buttonClass } from '../ui/button.tsx';
import { EmptyState } from '../ui/empty-state.tsx';
import { Pane } from '../ui/pane.tsx';
import { Screen } from '../ui/screen.tsx';
import { PageTitle } from './page-title.tsx';
import { SCREENS } from './screens.ts';

export function focusScreen(): void {
  document.querySelector('main')?.focus();
}

export function CurrentScreen(): ReactNode {
  const [location] = useLocation();
  return (
    <main tabIndex={-1} className="flex min-h-0 flex-1 flex-col outline-none">
      <Switch>
        {SCREENS.map(({ path, pattern = path, title, component: Component }) => (
          <Route key={path} path={pattern}>
            <PageTitle title={title} />
            <Pane key={path} name={title} resetKey={location}>
              <Suspense>
                <Component />
              </Suspense>
            </Pane>
          </Route>
        ))}
        <Route path="/" component={Home} />
        <Route component={NotFound} />
      </Switch>
    </main>
  );
}

function Home(): ReactNode {
  const firstRun = useFirstRun();
  return firstRun && <Redirect to={firstRun.isOffered ? '/start' : '/servers'} replace />;
}

function NotFound(): ReactNode {
  return (
    <Screen fill title="Not found">
      <PageTitle title="Not found" />
      <EmptyState
        icon={Compass}
        title="There is no screen at this address"
        actions={
          <Link href="/servers" className={buttonClass({ variant: 'primary' })}>
            Go to Servers
          </Link>
        }
      >
        The link may be mistyped, or made for another version of Patchbay.
      </EmptyState>
    </Screen>
  );
}
