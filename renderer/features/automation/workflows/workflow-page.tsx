import { ArrowLeft, CalendarClock, CircleStop, Play, Workflow } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { ToolView } from '../../../../app/api/views/tool-view.ts';
import type { WorkflowView } from '../../../../app/automation/workflows/views.ts';
import { QueryProblem } from '../../../hub/query-problem.tsx';
import { Badge } from '../../../ui/badge.tsx';
import { Button, buttonClass } from '../../../ui/button.tsx';
import { EmptyState } from '../../../ui/empty-state.tsx';
import { shorten } from '../../../ui/format.ts';
import { asObject, sameJson } from '../../../ui/json.ts';
import { Notice } from '../../../ui/notice.tsx';
import { initialValue } from '../../../ui/schema-form/initial-value.ts';
import { SchemaForm } from '../../../ui/schema-form/schema-form.tsx';
import { validate } from '../../../ui/schema-form/validate.ts';
import { Screen } from '../../../ui/screen.tsx';
import { Section } from '../../../ui/section.tsx';
import { showFirstError } from '../../../ui/show-first-error.ts';
import { useTools } from '../../tools/use-tools.ts';
import { AutomationDialog } from '../automation-dialog.tsx';
import { newDraft } from '../draft.ts';
import { EDIT_ROUTE, pathOf } from './paths.ts';
import { keyOf, startRun, useRuns } from './runs.ts';
import { StepList } from './step-list.tsx';
import { useWorkflows } from './use-workflows.ts';

const ENDINGS = {
  done: <Badge tone="success">Every step is done</Badge>,
  failed: <Badge tone="danger">It failed</Badge>,
  cancelled: <Badge>It was cancelled</Badge>,
  running: null,
};

/** A page, and no dialog, which would cover a step that waits for approval. */
export function WorkflowPage({ name }: { name: string }): ReactNode {
  const { data: views, problem } = useWorkflows();
  const { tools } = useTools('window');
  const view = views?.find((each) => each.name === name);
  const tool = tools?.find((each) => each.name === view?.tool);
  const back = (
    <Link href="/automation" className={buttonClass({ variant: 'ghost' })}>
      <ArrowLeft />
      Automation
    </Link>
  );
  const edit = view && (
    <Link href={pathOf(EDIT_ROUTE, name)} className={buttonClass()}>
      Edit
    </Link>
  );
  return (
    <Screen
      title={name}
      description={view && shorten(view.definition.description || `Clients have it as the tool ${view.tool}.`, 240)}
      actions={
        <>
          {back}
          {edit}
        </>
      }
    >
      <QueryProblem problem={problem} />
      {views && !view && <EmptyState icon={Workflow} title="There is no workflow of this name" actions={back} />}
      {view && tool && <Bench key={JSON.stringify(tool.definition.inputSchema)} view={view} tool={tool} />}
    </Screen>
  );
}

function Bench({ view, tool }: { view: WorkflowView; tool: ToolView }): ReactNode {
  const schema = tool.definition.inputSchema;
  const [inputs, setInputs] = useState(() => initialValue(schema));
  const [wasTried, setTried] = useState(false);
  const [isUnparsed, setUnparsed] = useState(false);
  const [isScheduling, setScheduling] = useState(false);
  const last = useRuns((runs) => runs[keyOf(view.name)]);
  const isRunning = last?.state === 'running';
  const run = isRunning || sameJson(last?.definition, view.definition) ? last : undefined;
  const errors = validate(schema, inputs);

  function start(): void {
    setTried(true);
    if (isUnparsed || Object.keys(errors).length > 0) showFirstError('main');
    else if (!isRunning) void startRun(view, asObject(inputs));
  }

  return (
    <div className="mx-auto flex max-w-3xl flex-col gap-6">
      <form
        noValidate
        aria-label="Inputs"
        onSubmit={(event) => {
          event.preventDefault();
          start();
        }}
        className="flex flex-col gap-4"
      >
        {view.problem && <Notice tone="warning">{view.problem}</Notice>}
        {Object.keys(asObject(schema.properties)).length > 0 && (
          <SchemaForm
            schema={schema}
            value={inputs}
            errors={wasTried ? errors : {}}
            onChange={setInputs}
            onUnparsedChange={setUnparsed}
          />
        )}
        <div className="flex flex-wrap items-center gap-2">
          <Button singleClick type="submit" variant="primary" icon={Play} pending={isRunning}>
            Run
          </Button>
          <Button icon={CalendarClock} onClick={() => setScheduling(true)}>
            Schedule
          </Button>
          {isRunning && (
            <Button icon={CircleStop} onClick={last.cancel}>
              Cancel
            </Button>
          )}
          <span role="status" className="ml-auto">
            {run && ENDINGS[run.state]}
          </span>
        </div>
        {view.asks.length > 0 && (
          <p className="wrap-anywhere text-muted text-xs">
            You will be asked to approve each call to {view.asks.join(', ')} when its turn comes.
          </p>
        )}
      </form>
      {run?.problem && <Notice tone={run.state === 'failed' ? 'danger' : 'neutral'}>{run.problem}</Notice>}
      <Section title="Steps">
        <StepList steps={(run ?? view).definition.steps} run={run} />
      </Section>
      {isScheduling && (
        <AutomationDialog
          initial={{ ...newDraft('schedule'), tool: view.tool, arguments: inputs }}
          devices={[]}
          onClose={() => setScheduling(false)}
        />
      )}
    </div>
  );
}
