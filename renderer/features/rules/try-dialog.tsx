import { type ReactNode, useState } from 'react';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useQuery } from '../../hub/use-query.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { shorten } from '../../ui/format.ts';
import { Textarea } from '../../ui/input.tsx';
import { asObject, isObject, parseJson } from '../../ui/json.ts';
import { Select } from '../../ui/select.tsx';
import { useTools } from '../tools/use-tools.ts';
import { ACTIONS, ActionBadge } from './actions.tsx';
import { useClientAccess, useRulesRevision } from './use-rules.ts';

export function TryDialog({ onClose }: { onClose(): void }): ReactNode {
  const { tools = [] } = useTools();
  const { data: clients = [] } = useClientAccess();
  const [client, setClient] = useState('');
  const [name, setName] = useState<string>();
  const [text, setText] = useState('');
  const tool = tools.find((each) => each.name === name);
  const { value = {}, problem: unreadable } = parseJson(text);
  const error = unreadable ?? (isObject(value) ? undefined : 'Give an object, such as {"speed": 9}.');

  const { data: decision, problem } = useQuery(
    async (signal) =>
      name && !error
        ? api.rules.explain.query({ client, tool: name, arguments: asObject(value) }, { signal })
        : undefined,
    [client, name, text, useRulesRevision()],
  );
  const takes = Object.keys(asObject(tool?.definition.inputSchema.properties)).join(', ');
  return (
    <Dialog
      title="Try a call"
      description="See which rule would decide it. Nothing runs."
      onClose={onClose}
      footer={<Button onClick={onClose}>Done</Button>}
    >
      <div className="grid grid-cols-[3fr_2fr] items-start gap-3">
        <Field label="Tool">
          <Select
            value={name}
            options={tools.map((each) => ({ value: each.name, label: each.name }))}
            onChange={setName}
          />
        </Field>
        <Field label="Client">
          <Select
            value={client}
            options={[
              { value: '', label: 'Any client' },
              ...clients.map((each) => ({ value: each.name, label: shorten(each.name, 60) })),
            ]}
            onChange={setClient}
          />
        </Field>
      </div>
      <Field
        label="Arguments"
        hint="optional, as JSON"
        error={error}
        help={takes && `It takes ${shorten(takes, 300)}.`}
      >
        <Textarea
          mono
          placeholder='{"speed": 9}'
          value={text}
          onChange={({ target }) => setText(target.value)}
          className="min-h-14"
        />
      </Field>
      <div
        role="status"
        className="wrap-anywhere flex min-h-16 flex-col justify-center gap-1 rounded-lg bg-sunken px-3 py-2.5"
      >
        {decision && !problem ? (
          <>
            <p className="flex items-center gap-2 font-medium">
              <ActionBadge action={decision.action} />
              {ACTIONS[decision.action].meaning}
            </p>
            <p className="text-muted">Decided by {decision.by}.</p>
            {tool && (!tool.enabled || tool.withheld) && (
              <p className="text-warning">
                The tool is {tool.withheld ? 'withheld' : 'switched off'}, so for now every call is refused.
              </p>
            )}
          </>
        ) : (
          <p className="text-muted">
            {name ? 'The answer appears once the arguments can be read.' : 'Choose a tool to see what would happen.'}
          </p>
        )}
      </div>
      <ProblemNotice problem={problem} />
    </Dialog>
  );
}
