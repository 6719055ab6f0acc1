import { type ReactNode, useState } from 'react';
import type { ProviderView } from '../../../../app/assistant/providers/providers.ts';
import { api } from '../../../hub/api.ts';
import { Field } from '../../../ui/field.tsx';
import { formatNumber } from '../../../ui/format.ts';
import { Input, Textarea } from '../../../ui/input.tsx';
import { Select } from '../../../ui/select.tsx';
import { ModelField } from '../providers/model-field.tsx';
import { SaveDialog, type SetupDialogProps } from './save-dialog.tsx';

interface NumberSetting {
  name: 'temperature' | 'topP' | 'maxOutputTokens' | 'maxSteps' | 'contextTokens';
  label: string;
  least: number;
  most?: number;
  /** Left empty, it is the provider's to choose. */
  isOptional?: boolean;
  help?: string;
}

const NUMBERS: NumberSetting[] = [
  { name: 'temperature', label: 'Temperature', least: 0, most: 2, isOptional: true },
  { name: 'topP', label: 'Top P', least: 0, most: 1, isOptional: true },
  { name: 'maxOutputTokens', label: 'Tokens per reply', least: 1, isOptional: true },
  { name: 'maxSteps', label: 'Steps per message', least: 1, most: 200, help: 'Then it pauses until you say so.' },
  { name: 'contextTokens', label: 'Context size in tokens', least: 1000, help: 'Older messages are left out to fit.' },
];

export function SetupDialog({ providers, ...dialog }: SetupDialogProps & { providers: ProviderView[] }): ReactNode {
  const { setup } = dialog;
  const [name, setName] = useState(setup.provider);
  const [model, setModel] = useState(setup.model ?? '');
  const [system, setSystem] = useState(setup.system);
  const [typed, setTyped] = useState<Record<string, string>>({});
  const provider = providers.find((each) => each.name === name);
  const numbers = NUMBERS.map((setting) => {
    const text = typed[setting.name] ?? String(setup[setting.name] ?? '');
    return { ...setting, text, ...read(setting, text) };
  });
  const change = {
    provider: provider?.name,
    model: model.trim() || null,
    system,
    ...Object.fromEntries(numbers.map((each) => [each.name, each.value])),
  };

  return (
    <SaveDialog {...dialog} title="Model settings" change={numbers.some(({ error }) => error) ? undefined : change}>
      <Field label="Provider" help={provider?.isRemote && provider.disclosure}>
        <Select
          value={provider?.name}
          options={providers.map((each) => ({ value: each.name, label: each.name }))}
          onChange={(chosen) => {
            setName(chosen);
            setModel('');
          }}
        />
      </Field>
      {provider && (
        <ModelField
          key={provider.name}
          value={model}
          placeholder={provider.model ?? undefined}
          onChange={setModel}
          list={() => api.providers.models.query({ name: provider.name })}
        />
      )}
      <Field label="System prompt">
        <Textarea value={system} onChange={(event) => setSystem(event.target.value)} />
      </Field>
      <div className="grid grid-cols-6 items-start gap-x-3 gap-y-4">
        {numbers.map(({ name, label, help, isOptional, text, error }) => (
          <Field
            key={name}
            label={label}
            help={help}
            error={error}
            className={isOptional ? 'col-span-2' : 'col-span-3'}
          >
            <Input
              inputMode="decimal"
              placeholder={isOptional ? 'Default' : undefined}
              value={text}
              onChange={(event) => setTyped({ ...typed, [name]: event.target.value })}
            />
          </Field>
        ))}
      </div>
    </SaveDialog>
  );
}

function read(
  { least, most = Infinity, isOptional }: NumberSetting,
  text: string,
): { value?: number | null; error?: string } {
  if (!text.trim() && isOptional) return { value: null };
  // A count may be typed as 64,000, and a fraction as 0,7.
  const isCount = least > 0;
  const value = Number(isCount ? text.replace(/[,. ](?=\d{3}\b)/g, '') : text.replace(',', '.'));
  if (value >= least && value <= most && (!isCount || Number.isSafeInteger(value))) return { value };
  return { error: `Enter ${formatNumber(least)} ${most === Infinity ? 'or more' : `to ${most}`}.` };
}
