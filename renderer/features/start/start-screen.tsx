import { Plus, Radar } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { setPreferences } from '../../hub/preferences.ts';
import { useHub } from '../../hub/store.ts';
import { Button } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { formatCount } from '../../ui/format.ts';
import { Screen } from '../../ui/screen.tsx';
import { StatusDot } from '../../ui/status-dot.tsx';
import { CatalogueLink } from '../catalogue/catalogue-link.tsx';
import { ClientRows } from '../clients/client-rows.tsx';
import { SimulateButtons } from '../devices/simulate-buttons.tsx';
import { openDeviceDialog } from '../devices/store.ts';
import { ImportButton } from '../import/import-button.tsx';
import { STATES } from '../servers/describe.ts';
import { openServerDialog } from '../servers/store.ts';
import { LatestCall } from './latest-call.tsx';
import { Step } from './step.tsx';
import { type FirstRun, useFirstRun } from './use-first-run.ts';

export function StartScreen(): ReactNode {
  const firstRun = useFirstRun();
  const [, navigate] = useLocation();
  const isDone = firstRun?.done.every(Boolean);

  async function leave(): Promise<void> {
    await setPreferences({ firstRunDismissed: true });
    navigate(isDone ? '/activity' : '/servers');
  }

  return (
    <Screen
      title="Get started"
      description={
        isDone
          ? 'All set. Whatever you add from now on reaches your clients too.'
          : 'Three steps, and your AI apps share all your servers and devices.'
      }
      actions={
        <Button variant={isDone ? 'primary' : 'ghost'} onClick={leave}>
          {isDone ? 'Finish' : 'Skip'}
        </Button>
      }
    >
      {firstRun && <Steps {...firstRun} />}
    </Screen>
  );
}

function Steps({ done, lastCalls }: FirstRun): ReactNode {
  const [hasServer, hasClient, hasCall] = done;
  const hasDevice = useHub(({ devices }) => devices.length > 0);
  const step = (index: number) =>
    ({ number: index + 1, state: done[index] ? 'done' : index === done.indexOf(false) ? 'current' : 'later' }) as const;
  const question = hasDevice ? 'How are my devices doing?' : 'Try one of the tools that Patchbay gives you.';

  return (
    <ol className="mx-auto max-w-2xl @4xl:pt-6">
      <Step {...step(0)} title="Add a device or a server" description="Each brings tools that your clients can call.">
        {hasServer && <Added />}
        <div className="flex flex-wrap gap-2">
          <Button
            variant={hasServer ? 'secondary' : 'primary'}
            icon={Radar}
            onClick={() => openDeviceDialog({ type: 'find' })}
          >
            Find devices
          </Button>
          <CatalogueLink />
          <Button icon={Plus} onClick={() => openServerDialog({ type: 'add' })}>
            Add server
          </Button>
          <ImportButton />
          {!hasDevice && <SimulateButtons />}
        </div>
      </Step>

      <Step
        {...step(1)}
        title="Install into a client"
        description={
          <>
            One entry goes into its config, after a backup.{' '}
            <Link href="/clients" className="rounded-xs text-accent underline decoration-accent/40 underline-offset-2">
              Use another client
            </Link>
          </>
        }
      >
        <Card className="py-0">
          <ClientRows lastCalls={lastCalls} most={3} />
        </Card>
      </Step>

      <Step
        {...step(2)}
        title="See the first call arrive"
        description={
          hasCall
            ? 'Your client has reached Patchbay. Every call shows in Activity.'
            : `Restart the client, and say to it: “${question}”`
        }
      >
        <div aria-live="polite">
          {hasCall ? (
            <LatestCall lastCalls={lastCalls} />
          ) : (
            <p className="flex h-12 items-center gap-2.5 rounded-xl border border-line-strong border-dashed px-4 text-muted">
              <StatusDot status={hasServer && hasClient ? 'busy' : 'idle'} />
              {hasServer && hasClient ? 'Waiting for a call from a client' : 'The call will appear here'}
            </p>
          )}
        </div>
      </Step>
    </ol>
  );
}

/** Links to what is there already, with its state, so that a server that failed does not pass for a step well done. */
function Added(): ReactNode {
  const { servers, devices } = useHub((state) => state);
  const items = [
    ...devices.map(({ name, simulated, state }) => ({
      name,
      href: '/devices',
      status: state.online ? ('ok' as const) : ('idle' as const),
      detail: simulated && !/simulated/i.test(name) ? `Simulated · ${state.summary}` : state.summary,
    })),
    ...servers
      .filter(({ isFamily }) => !isFamily)
      .map(({ id, state, tools }) => ({
        name: id,
        href: `/servers/${id}`,
        status: STATES[state].status,
        detail: state === 'running' || state === 'idle' ? formatCount(tools, 'tool') : STATES[state].label,
      })),
  ];
  return (
    <ul className="flex flex-wrap gap-2">
      {items.map(({ name, href, status, detail }) => (
        <li key={`${href}/${name}`} className="min-w-0">
          <Link href={href} className="flex h-7 items-center gap-2 rounded-full bg-hover px-3 hover:underline">
            <StatusDot status={status} />
            <span className="truncate font-medium">{name}</span>
            <span className="shrink-0 text-muted">{detail}</span>
          </Link>
        </li>
      ))}
    </ul>
  );
}
