import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { api } from '../../hub/api.ts';
import { isClient } from '../../hub/client-calls.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useHub } from '../../hub/store.ts';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { shorten } from '../../ui/format.ts';
import { asObject } from '../../ui/json.ts';
import { Notice } from '../../ui/notice.tsx';
import { initialValue } from '../../ui/schema-form/initial-value.ts';
import { SchemaForm } from '../../ui/schema-form/schema-form.tsx';
import { Select } from '../../ui/select.tsx';
import { showFirstError } from '../../ui/show-first-error.ts';
import { useTools } from '../tools/use-tools.ts';
import { ConditionFields, type Watchable } from './condition-fields.tsx';
import { type Draft, timingOf } from './draft.ts';
import { errorsIn, formSchemaOf } from './form-schema.ts';
import { Outlook } from './outlook.tsx';
import { TimeFields } from './time-fields.tsx';
import { useWorkflows } from './workflows/use-workflows.ts';

const PURPOSES = {
  schedule: 'Calls a tool at a time that you choose.',
  trigger: 'Calls a tool each time a condition on a device’s readings becomes true.',
};

interface AutomationDialogProps {
  initial: Draft;
  devices: Watchable[];
  onClose(): void;
}

export function AutomationDialog({ initial, devices, onClose }: AutomationDialogProps): ReactNode {
  const [draft, setDraft] = useState(initial);
  const [wasTried, setTried] = useState(false);
  const [isUnparsed, setUnparsed] = useState(false);
  const { id, kind, client } = draft;
  const paired = useHub((state) => state.devices);
  const { tools: all, problem } = useTools(client);
  const { data: workflows } = useWorkflows();
  const tools = (all ?? []).filter(
    ({ name, offered, server }) => name === initial.tool || (offered && server !== 'automation'),
  );
  const tool = tools.find(({ name }) => name === draft.tool);
  const schema = tool && formSchemaOf(tool, paired);
  const timing = timingOf(draft);
  const change = (part: Partial<Draft>): void => setDraft({ ...draft, ...part });
  const errors = wasTried && schema ? errorsIn(schema, draft.arguments) : {};

  const save = useAction(async () => {
    setTried(true);
    const isFit = schema && !isUnparsed && Object.keys(errorsIn(schema, draft.arguments)).length === 0;
    if (typeof timing === 'string' || !isFit || (await api.automation.preview.query(timing)).problem)
      return showFirstError();
    const saved = await api.automation.save.mutate({
      id,
      tool: draft.tool,
      arguments: asObject(draft.arguments),
      when: timing,
    });
    toast.success(`Saved the ${kind}`, { description: saved.kind === 'trigger' ? saved.note : undefined });
    onClose();
  });

  function pickTool(name: string): void {
    const picked = tools.find((each) => each.name === name) as ToolView;
    const start = initialValue(formSchemaOf(picked, paired, draft.device));
    change({ tool: name, arguments: start });
  }

  const outlook = <Outlook timing={timing} isStrict={wasTried} readings={devices} />;
  return (
    <Dialog
      size="lg"
      title={`${id ? 'Edit' : 'New'} ${kind}`}
      description={`${PURPOSES[kind]}${isClient(client) ? ` It runs as ${shorten(client, 60)}, who made it.` : ''}`}
      onClose={onClose}
      onSubmit={save.run}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" pending={save.pending} disabled={!all}>
            Save
          </Button>
        </>
      }
    >
      {kind === 'schedule' ? (
        <TimeFields draft={draft} change={change} outlook={outlook} />
      ) : (
        <ConditionFields draft={draft} change={change} devices={devices} outlook={outlook} />
      )}
      <Field
        label="Tool to call"
        help={tool?.definition.description && shorten(tool.definition.description, 240)}
        error={wasTried && !tool ? 'Choose a tool.' : undefined}
        className="border-t pt-4"
      >
        <Select
          value={draft.tool}
          options={tools.map(({ name }) => ({ value: name, label: name }))}
          onChange={pickTool}
        />
      </Field>
      {schema && (
        <SchemaForm
          key={draft.tool}
          schema={schema}
          value={draft.arguments}
          errors={errors}
          onChange={(value) => change({ arguments: value })}
          onUnparsedChange={setUnparsed}
        />
      )}
      {(tool?.permission.action === 'ask' ||
        workflows?.some((each) => each.tool === draft.tool && each.asks.length > 0)) && (
        <Notice tone="warning" title="Each run will wait for your approval">
          To let it run unattended, allow what it calls in Rules, or approve it always at its first run.
        </Notice>
      )}
      <ProblemNotice problem={save.problem ?? problem} />
    </Dialog>
  );
}
