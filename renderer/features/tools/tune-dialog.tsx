import { type ReactNode, useState } from 'react';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import type { Tool } from '../../../app/protocol/definitions.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { useQuery } from '../../hub/use-query.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field, FieldGroup } from '../../ui/field.tsx';
import { shorten } from '../../ui/format.ts';
import { Input, Textarea } from '../../ui/input.tsx';
import { asArray, asObject, asString, own } from '../../ui/json.ts';
import { LongText } from '../../ui/long-text.tsx';
import { changeQuery } from '../../ui/query-params.ts';
import { Select } from '../../ui/select.tsx';
import { showFirstError } from '../../ui/show-first-error.ts';
import { type Preset, presetsOf, valuesOf } from './presets.ts';

const LONGEST_TEXT = 10_000;
const MODES = [
  { value: 'open', label: 'Client’s choice' },
  { value: 'defaults', label: 'Default to' },
  { value: 'fixed', label: 'Fixed at' },
] as const;

export function TuneDialog({ tool, onClose }: { tool: ToolView; onClose(): void }): ReactNode {
  const { tuning: saved, baseName } = tool;
  const original = (tool.untuned ?? tool.definition).description ?? '';
  const [name, setName] = useState(saved?.name ?? '');
  const [words, setWords] = useState({
    description: saved?.description ?? '',
    prefix: saved?.prefix ?? '',
    suffix: saved?.suffix ?? '',
  });
  const [presets, setPresets] = useState(() => presetsOf(tool));
  const tuning = {
    ...words,
    description: words.description || undefined,
    fixed: valuesOf(presets, 'fixed'),
    defaults: valuesOf(presets, 'defaults'),
  };
  const { data: preview } = useQuery(
    (signal) => api.tools.preview.query({ name: tool.name, tuning }, { signal }) as Promise<Tool>,
    [tuning],
  );
  const nameError = /^(?:[A-Za-z]\w{0,44})?$/.test(name.trim())
    ? undefined
    : 'Start with a letter, and use up to 45 letters, digits or "_".';

  const save = useAction(async (reset?: boolean) => {
    if (nameError && !reset) return showFirstError();
    const tuned = await api.tools.tune.mutate({
      name: tool.name,
      tuning: reset ? {} : { ...tuning, name: name.trim() || undefined },
    });
    changeQuery({ tool: tuned.name });
    onClose();
  });
  const text = (key: keyof typeof words, placeholder?: string): ReactNode => (
    <Textarea
      maxLength={LONGEST_TEXT}
      placeholder={placeholder}
      value={words[key]}
      onChange={({ target }) => setWords({ ...words, [key]: target.value })}
      className="max-h-32 min-h-8"
    />
  );

  return (
    <Dialog
      size="lg"
      title={`Customise ${baseName}`}
      description="Change what clients are told of it. The server is not touched."
      onClose={onClose}
      onSubmit={() => save.run()}
      footer={
        <>
          {saved && (
            <Button variant="ghost" onClick={() => save.run(true)} className="mr-auto">
              Undo all changes
            </Button>
          )}
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" pending={save.pending}>
            Save
          </Button>
        </>
      }
    >
      <div className="grid grid-cols-[minmax(0,3fr)_minmax(0,2fr)] items-start gap-5">
        <div className="flex flex-col gap-4">
          <Field label="Name" error={nameError}>
            <Input mono placeholder={baseName} value={name} onChange={({ target }) => setName(target.value)} />
          </Field>
          <Field label="Description" hint="replaces the server’s">
            {text('description', shorten(original, 120))}
          </Field>
          <div className="grid grid-cols-2 items-start gap-3">
            <Field label="Text before it">{text('prefix')}</Field>
            <Field label="Text after it">{text('suffix')}</Field>
          </div>
          {presets.length > 0 && (
            <FieldGroup
              label="Arguments"
              help="A default fills in what a call leaves out. A fixed one is hidden from clients."
            >
              {presets.map((preset, index) => (
                <PresetRow
                  key={preset.name}
                  preset={preset}
                  onChange={(next) => setPresets(presets.with(index, next))}
                />
              ))}
            </FieldGroup>
          )}
        </div>
        <Preview name={(!nameError && name.trim()) || baseName} definition={preview ?? tool.definition} />
      </div>
      <ProblemNotice problem={save.problem} />
    </Dialog>
  );
}

function PresetRow({ preset, onChange }: { preset: Preset; onChange(preset: Preset): void }): ReactNode {
  const { name, mode, text, schema } = preset;
  const choices = (schema.type === 'boolean' ? [true, false] : asArray(schema.enum))
    .map((value) => (schema.type === 'string' ? String(value) : JSON.stringify(value)))
    .map((value) => ({ value, label: shorten(value, 60) }));
  const label = `Value of ${name}`;
  return (
    <div className="grid grid-cols-[minmax(0,2fr)_8.5rem_minmax(0,3fr)] items-center gap-2">
      <code title={name} className="truncate text-xs">
        {name}
      </code>
      <Select
        aria-label={`Who sets ${name}`}
        value={mode}
        options={MODES}
        onChange={(next) => onChange({ ...preset, mode: next })}
      />
      {mode !== 'open' &&
        (choices.length > 0 ? (
          <Select
            aria-label={label}
            value={text}
            options={choices}
            onChange={(next) => onChange({ ...preset, text: next })}
          />
        ) : (
          <Input
            mono
            aria-label={label}
            placeholder={asString(schema.type)}
            value={text}
            onChange={({ target }) => onChange({ ...preset, text: target.value })}
          />
        ))}
    </div>
  );
}

function Preview({ name, definition: { description, inputSchema } }: { name: string; definition: Tool }): ReactNode {
  const properties = Object.entries(asObject(inputSchema.properties));
  const noteOn = (key: string, schema: unknown): string => {
    if (own(schema, 'default') !== undefined)
      return `defaults to ${shorten(JSON.stringify(own(schema, 'default')), 80)}`;
    return asArray(inputSchema.required).includes(key) ? 'required' : 'optional';
  };
  return (
    <section
      aria-label="What clients will see"
      className="wrap-anywhere sticky top-0 flex flex-col gap-2 rounded-lg border bg-sunken p-3"
    >
      <h3 className="font-medium text-muted text-xs">What clients will see</h3>
      <code className="font-semibold text-xs">{name}</code>
      <p className="whitespace-pre-line">
        {description ? <LongText text={description} initial={800} /> : 'No description'}
      </p>
      <ul className="border-t pt-2 text-muted text-xs/5">
        {properties.map(([key, schema]) => (
          <li key={key}>
            <code className="text-ink">{shorten(key, 100)}</code> {noteOn(key, schema)}
          </li>
        ))}
        {properties.length === 0 && <li>No arguments</li>}
      </ul>
    </section>
  );
}
