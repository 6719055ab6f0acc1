import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../button.tsx';
import { FieldGroup } from '../field.tsx';
import { Notice } from '../notice.tsx';
import { type ControlProps, useForm } from './form-context.ts';
import type { Heading } from './heading.tsx';
import { blankValue } from './initial-value.ts';

interface GroupProps {
  field: ControlProps;
  heading: Heading;
  /** Until it has a value, a group is only a button. That is what keeps a recursive schema finite. */
  closed?: boolean;
  children: ReactNode;
}

/** The frame of an object, a list or a union. */
export function Group({ field, heading, closed, children }: GroupProps): ReactNode {
  const { root, isSettings } = useForm();
  if (field.label === null && !closed) {
    return (
      <div className="flex min-w-0 flex-col gap-4">
        {heading.error && <Notice tone="danger">{heading.error}</Notice>}
        {children}
      </div>
    );
  }
  const isEmptySetting = isSettings && Array.isArray(field.value) && field.value.length === 0;
  const removable = field.optional && field.value !== undefined && !isEmptySetting;
  const actions = (
    <>
      {heading.actions}
      {removable && <RemoveButton label={heading.label} onClick={() => field.onChange(undefined)} />}
    </>
  );
  return (
    <FieldGroup {...heading} actions={actions}>
      {closed ? (
        <AddButton label={`Add ${heading.label}`} onClick={() => field.onChange(blankValue(field.shape, root))}>
          Add
        </AddButton>
      ) : (
        <div className="mt-0.5 ml-0.5 flex flex-col gap-3 border-l-2 py-0.5 pl-3.5">{children}</div>
      )}
    </FieldGroup>
  );
}

export function AddButton({
  label,
  onClick,
  children,
}: {
  label: string;
  onClick(): void;
  children: string;
}): ReactNode {
  return (
    <Button size="sm" icon={Plus} aria-label={label} onClick={onClick} className="self-start">
      {children}
    </Button>
  );
}

export function RemoveButton({ label, onClick }: { label: string; onClick(): void }): ReactNode {
  return <IconButton icon={X} size="sm" label={`Remove ${label}`} onClick={onClick} className="size-6" />;
}
