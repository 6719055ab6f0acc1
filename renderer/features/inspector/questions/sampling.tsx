import { type ReactNode, useMemo, useState } from 'react';
import { Button } from '../../../ui/button.tsx';
import { ContentBlocks } from '../../../ui/content/content-blocks.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { Field } from '../../../ui/field.tsx';
import { formatNumber, shorten } from '../../../ui/format.ts';
import { Textarea } from '../../../ui/input.tsx';
import { asArray, asNumber, asObject, asString, type JsonObject, own } from '../../../ui/json.ts';
import { initialValue } from '../../../ui/schema-form/initial-value.ts';
import { SchemaForm } from '../../../ui/schema-form/schema-form.tsx';
import { Select } from '../../../ui/select.tsx';
import type { QuestionProps } from './question-props.ts';

/** The protocol wants the name of the model that answered. */
const MODEL = 'answered-by-hand';

/** The person plays the model: they reply with text, or with a call of one of the tools that the server offers. */
export function SamplingQuestion({ server, params, context, pending, answer }: QuestionProps): ReactNode {
  const [text, setText] = useState('');
  const [use, setUse] = useState<{ tool: JsonObject; input: unknown }>();
  const [unparsed, setUnparsed] = useState(false);
  const tools = asArray(params.tools).map(asObject);
  const messages = useMemo(() => {
    const system = asString(params.systemPrompt);
    return [
      ...(system ? [{ role: 'system', content: { type: 'text', text: system } }] : []),
      ...asArray(params.messages),
    ];
  }, [params]);

  function submit(): void {
    if (unparsed) return;
    const content = use
      ? [{ type: 'tool_use', id: crypto.randomUUID(), name: use.tool.name, input: asObject(use.input) }]
      : { type: 'text', text };
    answer({ role: 'assistant', model: MODEL, content, stopReason: use ? 'toolUse' : 'endTurn' });
  }

  function choose(position: string): void {
    const tool = position ? tools[Number(position)] : undefined;
    setUse(tool && { tool, input: initialValue(tool.inputSchema) });
  }

  return (
    <Dialog
      size="lg"
      title={`“${server}” asks for a model’s reply`}
      description={`No model is called: you write the reply. ${context}`}
      onClose={() => answer()}
      onSubmit={submit}
      footer={
        <>
          <Button onClick={() => answer()}>Decline</Button>
          <Button type="submit" variant="primary" pending={pending}>
            Send reply
          </Button>
        </>
      }
    >
      <ContentBlocks blocks={messages} />
      <Wishes params={params} />
      {tools.length > 0 && (
        <Field label="Reply with">
          <Select
            value={use ? String(tools.indexOf(use.tool)) : ''}
            onChange={choose}
            options={[
              { value: '', label: 'Text' },
              ...tools.map(({ name }, index) => ({
                value: String(index),
                label: `A call of ${shorten(asString(name) ?? '', 80)}`,
              })),
            ]}
          />
        </Field>
      )}
      {use ? (
        <SchemaForm
          key={tools.indexOf(use.tool)}
          schema={use.tool.inputSchema}
          value={use.input}
          onChange={(input) => setUse({ ...use, input })}
          onUnparsedChange={setUnparsed}
        />
      ) : (
        <Field label="Your reply">
          <Textarea autoFocus value={text} onChange={({ target }) => setText(target.value)} />
        </Field>
      )}
    </Dialog>
  );
}

function Wishes({ params: { maxTokens, temperature, modelPreferences } }: { params: JsonObject }): ReactNode {
  const models = asArray(own(modelPreferences, 'hints')).flatMap((hint) => asString(own(hint, 'name')) ?? []);
  const wishes = [
    asNumber(maxTokens) !== undefined && `at most ${formatNumber(Number(maxTokens))} tokens`,
    asNumber(temperature) !== undefined && `temperature ${temperature}`,
    models.length > 0 && `a model like ${shorten(models.join(' or '), 200)}`,
  ].filter(Boolean);
  return wishes.length > 0 && <p className="wrap-anywhere text-muted text-xs">It asks for {wishes.join(', ')}.</p>;
}
