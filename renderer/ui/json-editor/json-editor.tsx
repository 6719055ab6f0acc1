import { lazy, type ReactNode, Suspense } from 'react';
import { cn } from '../cn.ts';
import { useFieldControl } from '../field.tsx';
import type { CodeMirrorProps } from './code-mirror.tsx';

const CodeMirror = lazy(async () => ({ default: (await import('./code-mirror.tsx')).CodeMirror }));

interface JsonEditorProps extends Omit<CodeMirrorProps, 'describedBy'> {
  /** It grows with its text between `min-h-*` and `max-h-*`. */
  className?: string;
}

/** Edits JSON as text. Tab moves on to the next control. */
export function JsonEditor({ className, invalid, ...rest }: JsonEditorProps): ReactNode {
  const field = useFieldControl();
  const marked = invalid ?? field['aria-invalid'];
  return (
    <div
      className={cn(
        'flex max-h-96 min-h-24 min-w-0 flex-col overflow-hidden rounded-md border bg-surface shadow-card -outline-offset-1 focus-within:outline-2',
        marked ? 'border-danger outline-danger' : 'border-line-strong outline-accent',
        className,
      )}
    >
      <Suspense>
        <CodeMirror invalid={marked} describedBy={field['aria-describedby']} {...rest} />
      </Suspense>
    </div>
  );
}
