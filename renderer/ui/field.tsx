import { CircleAlert } from 'lucide-react';
import { createContext, type ReactNode, useContext, useId } from 'react';
import { cn } from './cn.ts';

interface ControlAttributes {
  id?: string;
  'aria-describedby'?: string;
  'aria-invalid'?: true;
}

const FieldContext = createContext<ControlAttributes>({});

/** The attributes that tie a control to the `Field` around it. */
export function useFieldControl(): ControlAttributes {
  return useContext(FieldContext);
}

interface FieldProps {
  label: ReactNode;
  /** A quiet note beside the label, such as "optional". */
  hint?: ReactNode;
  help?: ReactNode;
  error?: string;
  /** Small controls at the end of the label's line. */
  actions?: ReactNode;
  /** Puts the control at the end of the row, as on a settings screen. */
  inline?: boolean;
  className?: string;
  /** One control. */
  children: ReactNode;
}

export function Field({ label, hint, help, error, actions, inline, className, children }: FieldProps): ReactNode {
  const id = useId();
  const notesId = help || error ? `${id}-notes` : undefined;
  const control = (
    <FieldContext value={{ id, 'aria-describedby': notesId, 'aria-invalid': error ? true : undefined }}>
      {children}
    </FieldContext>
  );
  return (
    <div className={cn('flex min-w-0 items-center gap-6', className)}>
      <div className={cn('flex min-w-0 flex-1 flex-col', inline ? 'gap-0.5' : 'gap-1.5')}>
        <FieldHeading hint={hint} actions={actions}>
          <label htmlFor={id}>{label}</label>
        </FieldHeading>
        {!inline && control}
        <FieldNotes id={notesId} help={help} error={error} />
      </div>
      {inline && <div className="flex shrink-0">{control}</div>}
    </div>
  );
}

/** Like `Field`, around several controls that each have their own name. */
export function FieldGroup({
  label,
  hint,
  help,
  error,
  actions,
  className,
  children,
}: Omit<FieldProps, 'inline'>): ReactNode {
  const id = useId();
  const notesId = help || error ? `${id}-notes` : undefined;
  return (
    <fieldset
      aria-labelledby={id}
      aria-describedby={notesId}
      className={cn('flex min-w-0 flex-col gap-1.5', className)}
    >
      <FieldHeading hint={hint} actions={actions}>
        <span id={id}>{label}</span>
      </FieldHeading>
      <FieldNotes id={notesId} help={help} error={error} />
      {children}
    </fieldset>
  );
}

function FieldHeading({ hint, actions, children }: Pick<FieldProps, 'hint' | 'actions' | 'children'>): ReactNode {
  return (
    <div className="flex items-baseline gap-2">
      <span className="wrap-anywhere min-w-0 font-medium">{children}</span>
      {hint && <span className="shrink-0 text-muted text-xs">{hint}</span>}
      {actions && <span className="-my-1 ml-auto flex shrink-0 items-center gap-1 self-center">{actions}</span>}
    </div>
  );
}

function FieldNotes({ id, help, error }: Pick<FieldProps, 'help' | 'error'> & { id?: string }): ReactNode {
  if (!id) return null;
  return (
    <div id={id} className="wrap-anywhere flex flex-col gap-1 text-xs">
      {error && (
        <p role="alert" className="flex gap-1 text-danger">
          <CircleAlert className="mt-px size-3.5" />
          {error}
        </p>
      )}
      {help && <p className="whitespace-pre-line text-muted">{help}</p>}
    </div>
  );
}
