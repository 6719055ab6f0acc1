import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import { useLocation } from 'wouter';
import { create } from 'zustand';
import type { ToolView } from '../../../../app/api/views/tool-view.ts';
import type { Definition, Input as WorkflowInput } from '../../../../app/automation/workflows/workflow.ts';
import { api } from '../../../hub/api.ts';
import { ProblemNotice } from '../../../hub/problem-notice.tsx';
import { useHub } from '../../../hub/store.ts';
import { useAction } from '../../../hub/use-action.ts';
import { Button } from '../../../ui/button.tsx';
import { Card } from '../../../ui/card.tsx';
import { Field } from '../../../ui/field.tsx';
import { Input } from '../../../ui/input.tsx';
import { UnparsedWatcher } from '../../../ui/schema-form/json-text.tsx';
import { Screen } from '../../../ui/screen.tsx';
import { Section } from '../../../ui/section.tsx';
import { showFirstError } from '../../../ui/show-first-error.ts';
import { SourcesContext } from './argument-field.tsx';
import {
  asName,
  blankStep,
  definitionOf,
  draftOf,
  freeName,
  renamed,
  type StepDraft,
  stepsBefore,
  type WorkflowDraft,
  withOnlyDevice,
} from './draft.ts';
import { InputRow } from './input-row.tsx';
import { OpenFileButton } from './open-file-button.tsx';
import { pathOf, RUN_ROUTE } from './paths.ts';
import { sourcesOf } from './sources.ts';
import { errorsOf, StepCard } from './step-card.tsx';

const LONGEST_NAME = 36;

/** What was typed and not saved, by the editor's address, so that a look at another screen loses nothing. */
const useDrafts = create<Record<string, WorkflowDraft | undefined>>(() => ({}));

interface WorkflowEditorProps {
  address: string;
  initial: Definition;
  isNew: boolean;
  tools: ToolView[];
}

export function WorkflowEditor({ address, initial, isNew, tools }: WorkflowEditorProps): ReactNode {
  const [, navigate] = useLocation();
  const devices = useHub((state) => state.devices);
  const open = (definition: Definition): WorkflowDraft =>
    draftOf({ ...definition, steps: definition.steps.map((step) => withOnlyDevice(step, tools, devices)) });
  const [start] = useState(() => open(initial));
  const draft = useDrafts((drafts) => drafts[address]) ?? start;
  const [wasTried, setTried] = useState(false);
  const [isUnparsed, setUnparsed] = useState(false);
  const { name, inputs, steps } = draft;
  const callable = tools.filter(({ server, definition }) => server !== 'workflow' || definition.name !== name);

  const edit = (change: (now: WorkflowDraft) => Partial<WorkflowDraft>): void =>
    useDrafts.setState(({ [address]: now = start }) => ({ [address]: { ...now, ...change(now) } }));

  function leave(to: string): void {
    navigate(to);
    useDrafts.setState({ [address]: undefined });
  }

  function setInput(key: string, input: WorkflowInput | undefined): void {
    edit((now) => {
      const { [key]: _removed, ...others } = now.inputs;
      return { inputs: input ? { ...now.inputs, [key]: input } : others };
    });
  }

  function addInput(wanted: string, input: WorkflowInput): string {
    const key = freeName(wanted, Object.keys(inputs));
    setInput(key, input);
    return key;
  }

  function isReady(step: StepDraft): boolean {
    const tool = callable.find((each) => each.name === step.tool);
    return !!tool && step.unfinished === undefined && Object.keys(errorsOf(step, tool, devices)).length === 0;
  }

  const save = useAction(async () => {
    setTried(true);
    if (!name || isUnparsed || !steps.every(isReady)) return showFirstError('main');
    const saved = await api.workflows.save.mutate({ definition: definitionOf(draft), replace: !isNew });
    toast.success('Saved the workflow', { description: `Clients have it as the tool ${saved.tool}.` });
    leave(pathOf(RUN_ROUTE, name));
  });

  const actions = (
    <>
      <OpenFileButton name={isNew ? undefined : name} onRead={(definition) => edit(() => open(definition))} />
      <Button onClick={() => leave(isNew ? '/automation' : pathOf(RUN_ROUTE, name))}>Cancel</Button>
      <Button variant="primary" pending={save.pending} onClick={() => save.run()}>
        Save
      </Button>
    </>
  );
  return (
    <Screen title={isNew ? 'New workflow' : `Edit ${name}`} description="Several calls, as one tool." actions={actions}>
      <UnparsedWatcher onChange={setUnparsed}>
        <div className="mx-auto flex max-w-3xl flex-col gap-7">
          <ProblemNotice problem={save.problem} />
          <div className="grid grid-cols-[2fr_3fr] items-start gap-3">
            <Field
              label="Name"
              help={isNew ? `Its tool will be workflow_${name || 'NAME'}.` : 'Rename its tool in Tools.'}
              error={wasTried && !name ? 'Give it a name.' : undefined}
            >
              <Input
                mono
                disabled={!isNew}
                value={name}
                onChange={({ target }) => edit(() => ({ name: asName(target.value, LONGEST_NAME) }))}
              />
            </Field>
            <Field label="Description" hint="optional" help="Tells a model when to use it.">
              <Input value={draft.description} onChange={({ target }) => edit(() => ({ description: target.value }))} />
            </Field>
          </div>
          <Section title="Steps" description="They run from the top. If one fails, no later one starts.">
            <ol className="flex flex-col gap-3">
              {steps.map((step, index) => (
                <SourcesContext
                  key={step.key}
                  value={{ groups: sourcesOf(inputs, stepsBefore(steps, index), tools), addInput }}
                >
                  <StepCard
                    step={step}
                    steps={steps}
                    tools={callable}
                    wasTried={wasTried}
                    onChange={(part) =>
                      edit((now) => ({
                        steps: now.steps.map((each) => (each.key === step.key ? { ...each, ...part } : each)),
                      }))
                    }
                    onRename={(id) => edit((now) => renamed(now, 'steps', step.id, id))}
                    onMove={(to) => {
                      const others = steps.toSpliced(index, 1);
                      edit(() => ({ steps: to === undefined ? others : others.toSpliced(to, 0, step) }));
                    }}
                  />
                </SourcesContext>
              ))}
            </ol>
            <Button
              icon={Plus}
              onClick={() => edit(() => ({ steps: [...steps, blankStep(steps)] }))}
              className="self-start"
            >
              Add a step
            </Button>
          </Section>
          <Section title="Inputs" description="What is asked for at each run. An argument can take its value from one.">
            {Object.keys(inputs).length > 0 && (
              <Card className="p-0">
                <ul className="divide-y">
                  {Object.entries(inputs).map(([key, input], index) => (
                    <InputRow
                      key={index}
                      name={key}
                      input={input}
                      taken={Object.keys(inputs)}
                      onChange={(next) => setInput(key, next)}
                      onRename={(next) => edit((now) => renamed(now, 'inputs', key, next))}
                    />
                  ))}
                </ul>
              </Card>
            )}
            <Button icon={Plus} onClick={() => addInput('value', { type: 'string' })} className="self-start">
              Add an input
            </Button>
          </Section>
        </div>
      </UnparsedWatcher>
    </Screen>
  );
}
