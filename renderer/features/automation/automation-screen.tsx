import { CalendarClock, Gauge, Plus, Workflow } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, Route, Switch } from 'wouter';
import type { AutomationView } from '../../../app/automation/views.ts';
import { api } from '../../hub/api.ts';
import { QueryProblem } from '../../hub/query-problem.tsx';
import { useHub } from '../../hub/store.ts';
import { useQuery } from '../../hub/use-query.ts';
import { Button, buttonClass } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { ConfirmDialog } from '../../ui/confirm-dialog.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { shorten } from '../../ui/format.ts';
import { Screen } from '../../ui/screen.tsx';
import { Section } from '../../ui/section.tsx';
import { useNow } from '../../ui/time-ago.tsx';
import { useRulesRevision } from '../rules/use-rules.ts';
import { ServersLink } from '../tools/no-tools.tsx';
import { AutomationDialog } from './automation-dialog.tsx';
import { AutomationRow, titleOf } from './automation-row.tsx';
import { type Draft, draftOf, newDraft } from './draft.ts';
import { EditorPage } from './workflows/editor-page.tsx';
import { EDIT_ROUTE, NEW_PATH, RUN_ROUTE } from './workflows/paths.ts';
import { useWorkflows } from './workflows/use-workflows.ts';
import { WorkflowPage } from './workflows/workflow-page.tsx';
import { WorkflowRow } from './workflows/workflow-row.tsx';

const GROUPS = ['Schedules', 'Triggers', 'Finished'];

export function AutomationScreen(): ReactNode {
  return (
    <Switch>
      <Route path={NEW_PATH}>
        <EditorPage />
      </Route>
      <Route path={EDIT_ROUTE}>{({ name }) => <EditorPage name={name} />}</Route>
      <Route path={RUN_ROUTE}>{({ name }) => <WorkflowPage key={name} name={name} />}</Route>
      <Route component={Overview} />
    </Switch>
  );
}

function Overview(): ReactNode {
  const [draft, setDraft] = useState<Draft>();
  const [cancelling, setCancelling] = useState<AutomationView>();
  const hasServers = useHub(({ servers }) => servers.length > 0);
  const readings = useHub((state) => state.devices).map(({ name, state }) => [name, state.readings]);
  const keys = [useHub((state) => state.automationRevision), useRulesRevision(), readings, useNow()];
  const { data: views, problem } = useQuery(
    (signal) => api.automation.list.query(undefined, { signal }) as Promise<AutomationView[]>,
    keys,
  );
  const { data: devices = [] } = useQuery((signal) => api.automation.devices.query(undefined, { signal }), keys);
  const { data: workflows, problem: workflowProblem } = useWorkflows();
  const hasWorkflows = Boolean(workflows?.length) && !workflowProblem;
  const [firstDevice] = devices;

  const adding = (
    <>
      <Link href={NEW_PATH} className={buttonClass()}>
        <Workflow />
        New workflow
      </Link>
      {firstDevice && (
        <Button icon={Gauge} onClick={() => setDraft({ ...newDraft('trigger'), device: firstDevice.name })}>
          New trigger
        </Button>
      )}
      <Button variant="primary" icon={Plus} onClick={() => setDraft(newDraft('schedule'))}>
        New schedule
      </Button>
    </>
  );
  const groups = Map.groupBy(views ?? [], groupOf);
  return (
    <Screen
      title="Automation"
      description="Calls that Patchbay makes for you, with no chat open."
      actions={(groups.size > 0 || hasWorkflows) && hasServers && adding}
    >
      <QueryProblem problem={problem ?? workflowProblem} />
      {views?.length === 0 && workflows?.length === 0 && !problem && (
        <Nothing adding={hasServers && adding} canWatch={devices.length > 0} />
      )}
      <div className="mx-auto flex max-w-3xl flex-col gap-7">
        {hasWorkflows && (
          <Section title="Workflows">
            <Card className="p-0">
              <ul className="divide-y">
                {workflows?.map((view) => (
                  <WorkflowRow
                    key={view.name}
                    view={view}
                    onSchedule={() => setDraft({ ...newDraft('schedule'), tool: view.tool })}
                  />
                ))}
              </ul>
            </Card>
          </Section>
        )}
        {GROUPS.filter((title) => !problem && groups.has(title)).map((title) => (
          <Section key={title} title={title}>
            <Card className="p-0">
              <ul className="divide-y">
                {groups
                  .get(title)
                  ?.toReversed()
                  .map((view) => (
                    <AutomationRow
                      key={view.id}
                      view={view}
                      onEdit={() => setDraft(draftOf(view))}
                      onCancel={() => setCancelling(view)}
                    />
                  ))}
              </ul>
            </Card>
          </Section>
        ))}
      </div>
      {draft && <AutomationDialog initial={draft} devices={devices} onClose={() => setDraft(undefined)} />}
      {cancelling && (
        <ConfirmDialog
          danger
          title={`Delete this ${cancelling.kind}?`}
          description={`${shorten(titleOf(cancelling), 200)}: ${cancelling.tool}. It will not run again. Its calls stay in Activity.`}
          confirmLabel="Delete"
          onConfirm={() => api.automation.cancel.mutate({ id: cancelling.id })}
          onClose={() => setCancelling(undefined)}
        />
      )}
    </Screen>
  );
}

function groupOf({ kind, state }: AutomationView): string {
  return state === 'finished' ? 'Finished' : kind === 'trigger' ? 'Triggers' : 'Schedules';
}

function Nothing({ adding, canWatch }: { adding: ReactNode; canWatch: boolean }): ReactNode {
  const start = (
    <>
      <ServersLink />
      <Link href="/devices" className={buttonClass()}>
        Add a device
      </Link>
    </>
  );
  return (
    <EmptyState icon={CalendarClock} title="Nothing is automated yet" actions={adding || start} className="max-w-lg">
      A workflow makes one tool of several calls. A schedule calls a tool at a set time. A trigger calls one when a
      device’s readings meet a condition
      {canWatch ? '. ' : ', so it needs a device with sensors. '}
      {adding ? 'A client can make schedules and triggers too.' : 'First add something to call.'}
    </EmptyState>
  );
}
