import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../../ui/button.tsx';
import { Field } from '../../ui/field.tsx';
import { Input, Textarea } from '../../ui/input.tsx';
import { Switch } from '../../ui/switch.tsx';
import { fromLines, toLines } from './argument-lines.ts';
import type { Draft, DraftErrors } from './draft.ts';
import { SAVED_SECRET, VariablesField } from './variables-field.tsx';
import { WatchFields } from './watch-fields.tsx';

export interface DraftProps {
  draft: Draft;
  onChange(draft: Draft): void;
  errors?: DraftErrors;
}

/** The program with its arguments and folder, or the URL. */
export function TargetFields({ draft, onChange, errors }: DraftProps): ReactNode {
  const { source } = draft;
  const [lines, setLines] = useState(source.type === 'command' ? toLines(source.args) : '');
  if (source.type === 'bundled') return null;
  if (source.type === 'url') {
    return (
      <Field label="URL" error={errors?.target}>
        <Input
          mono
          value={source.url}
          onChange={({ target }) => onChange({ ...draft, source: { ...source, url: target.value } })}
        />
      </Field>
    );
  }
  const change = (part: Partial<typeof source>): void => onChange({ ...draft, source: { ...source, ...part } });
  return (
    <>
      <div className="grid grid-cols-2 items-start gap-3">
        <Field label="Program" error={errors?.target}>
          <Input mono value={source.command} onChange={({ target }) => change({ command: target.value })} />
        </Field>
        <Field label="Working folder" hint="optional">
          <Input mono value={source.cwd ?? ''} onChange={({ target }) => change({ cwd: target.value || undefined })} />
        </Field>
      </div>
      <Field label="Arguments" help={`One on each line, without quotes. \${secret:NAME} stands for a locked variable.`}>
        <Textarea
          mono
          wrap="off"
          value={lines}
          className="min-h-14"
          onChange={({ target }) => {
            setLines(target.value);
            change({ args: fromLines(target.value) });
          }}
        />
      </Field>
    </>
  );
}

export function ValueFields({ draft, onChange, errors }: DraftProps): ReactNode {
  if (draft.source.type === 'bundled') return null;
  return (
    <VariablesField
      noun={draft.source.type === 'url' ? 'header' : 'variable'}
      variables={draft.variables}
      onChange={(variables) => onChange({ ...draft, variables })}
      error={errors?.variables}
    />
  );
}

export function OAuthFields({ draft, onChange }: DraftProps): ReactNode {
  const { source, clientSecret } = draft;
  if (source.type !== 'url') return null;
  const change = (part: typeof source.oauth): void =>
    onChange({ ...draft, source: { ...source, oauth: { ...source.oauth, ...part } } });
  const forget = (): void => onChange({ ...draft, clientSecret: { value: '', saved: false } });
  return (
    <>
      <div className="grid grid-cols-2 items-start gap-3">
        <Field label="OAuth client id" help="Only if the service gave you one.">
          <Input
            mono
            value={source.oauth?.clientId ?? ''}
            onChange={({ target }) => change({ clientId: target.value || undefined })}
          />
        </Field>
        <Field
          label="OAuth client secret"
          actions={
            clientSecret.saved && (
              <Button
                variant="ghost"
                size="sm"
                icon={X}
                aria-label="Remove the client secret"
                onClick={forget}
                className="h-6"
              >
                Remove
              </Button>
            )
          }
        >
          <Input
            mono
            type="password"
            placeholder={clientSecret.saved ? SAVED_SECRET : undefined}
            value={clientSecret.value}
            onChange={({ target }) => onChange({ ...draft, clientSecret: { ...clientSecret, value: target.value } })}
          />
        </Field>
      </div>
      <Field label="OAuth scope" hint="optional">
        <Input
          mono
          value={source.oauth?.scope ?? ''}
          onChange={({ target }) => change({ scope: target.value || undefined })}
        />
      </Field>
    </>
  );
}

/** A family's server is shared and stays up, so only its time-out can be set. */
export function RunningFields({ draft, onChange, errors, isFamily }: DraftProps & { isFamily?: boolean }): ReactNode {
  const { options } = draft;
  const change = (part: Partial<Draft['options']>): void => onChange({ ...draft, options: { ...options, ...part } });
  const seconds = (name: 'idleSeconds' | 'timeoutSeconds'): ReactNode => (
    <span className="flex items-center gap-2 text-muted">
      <Input
        inputMode="decimal"
        placeholder="Default"
        value={options[name]}
        onChange={({ target }) => change({ [name]: target.value })}
        className="w-20 text-right tabular-nums"
      />
      seconds
    </span>
  );
  return (
    <>
      {!isFamily && (
        <>
          <Field inline label="One for each client" help="For a server that remembers things between calls.">
            <Switch checked={options.perClient} onChange={(perClient) => change({ perClient })} />
          </Field>
          <Field inline label="Keep running" help="Otherwise it starts at its first call and stops when idle.">
            <Switch checked={options.keepRunning} onChange={(keepRunning) => change({ keepRunning })} />
          </Field>
          <Field inline label="Stop when idle for" error={errors?.idleSeconds}>
            {seconds('idleSeconds')}
          </Field>
        </>
      )}
      {draft.source.type === 'command' && <WatchFields watch={options.watch} onChange={(watch) => change({ watch })} />}
      <Field inline label="Time-out" help="For a call with no answer and no progress." error={errors?.timeoutSeconds}>
        {seconds('timeoutSeconds')}
      </Field>
    </>
  );
}
