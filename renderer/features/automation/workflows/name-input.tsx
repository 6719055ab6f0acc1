import { type ComponentProps, type ReactNode, useState } from 'react';
import { Input } from '../../../ui/input.tsx';
import { asName, freeName } from './draft.ts';

interface NameInputProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  name: string;
  /** All the names of its kind. */
  taken: string[];
  onRename(name: string): void;
}

/** It renames once the typing is over, since half a name could be another's and take over its references. */
export function NameInput({ name, taken, onRename, ...rest }: NameInputProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  function finish(): void {
    if (typed && typed !== name) onRename(freeName(typed, taken));
    setTyped(undefined);
  }
  return (
    <Input
      mono
      value={typed ?? name}
      onChange={({ target }) => setTyped(asName(target.value))}
      onBlur={finish}
      onKeyDown={({ key }) => key === 'Enter' && finish()}
      {...rest}
    />
  );
}
