import { Lock, LockOpen, Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../../ui/button.tsx';
import { FieldGroup } from '../../ui/field.tsx';
import { Input } from '../../ui/input.tsx';
import { newVariable, type Variable } from './draft.ts';

export const SAVED_SECRET = 'Saved. Type to replace it.';

interface VariablesFieldProps {
  noun: 'variable' | 'header';
  variables: Variable[];
  onChange(variables: Variable[]): void;
  error?: string;
}

export function VariablesField({ noun, variables, onChange, error }: VariablesFieldProps): ReactNode {
  const replace = (old: Variable, ...next: Variable[]): void =>
    onChange(variables.flatMap((each) => (each === old ? next : each)));
  return (
    <FieldGroup
      label={noun === 'header' ? 'Headers' : 'Environment variables'}
      help={variables.length > 0 && 'A locked value is kept as a secret, and is never shown again.'}
      error={error}
    >
      {variables.map((variable, index) => {
        const { key, name, value, secret, saved } = variable;
        const title = name || `${noun} ${index + 1}`;
        return (
          <div key={key} className="flex items-center gap-1.5">
            <Input
              mono
              aria-label={`Name of ${noun} ${index + 1}`}
              placeholder="Name"
              value={name}
              readOnly={saved}
              autoFocus={!name && !value}
              onChange={({ target }) => replace(variable, { ...variable, name: target.value })}
              className="flex-2 read-only:bg-sunken"
            />
            <Input
              mono
              type={secret ? 'password' : 'text'}
              aria-label={`Value of ${title}`}
              placeholder={saved ? SAVED_SECRET : 'Value'}
              value={value}
              onChange={({ target }) => replace(variable, { ...variable, value: target.value })}
              className="flex-3"
            />
            <IconButton
              icon={secret ? Lock : LockOpen}
              label={`Keep ${title} secret`}
              size="sm"
              aria-pressed={secret}
              disabled={saved}
              onClick={() => replace(variable, { ...variable, secret: !secret })}
              className="aria-pressed:bg-accent-soft aria-pressed:text-accent"
            />
            <IconButton icon={X} label={`Remove ${title}`} size="sm" onClick={() => replace(variable)} />
          </div>
        );
      })}
      <Button size="sm" icon={Plus} className="w-fit" onClick={() => onChange([...variables, newVariable()])}>
        Add {noun}
      </Button>
    </FieldGroup>
  );
}
