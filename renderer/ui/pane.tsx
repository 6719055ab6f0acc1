import type { ReactNode } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { Button } from './button.tsx';
import { formatError, shorten } from './format.ts';
import { Notice } from './notice.tsx';

interface PaneProps {
  /** Begins the sentence "… could not be shown". */
  name: string;
  /** A broken pane tries again when this changes. */
  resetKey?: unknown;
  children: ReactNode;
}

/** Keeps a rendering error inside one part of the window. Adds no element of its own. */
export function Pane({ name, resetKey, children }: PaneProps): ReactNode {
  return (
    <ErrorBoundary
      resetKeys={[resetKey]}
      fallbackRender={({ error, resetErrorBoundary }) => (
        <Notice
          tone="danger"
          title={`${name} could not be shown`}
          className="m-3"
          action={
            <Button size="sm" onClick={() => resetErrorBoundary()}>
              Try again
            </Button>
          }
        >
          {shorten(formatError(error), 300)}
        </Notice>
      )}
    >
      {children}
    </ErrorBoundary>
  );
}
