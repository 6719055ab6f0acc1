import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Toaster as Sonner } from 'sonner';
import { buttonClass } from './button.tsx';

/** Mount once. Raise a message with `toast` from sonner. */
export function Toaster(): ReactNode {
  return (
    <Sonner
      position="bottom-right"
      offset={{ right: 16, bottom: 'calc(16px + var(--dock-height, 0px) + var(--composer-height, 0px))' }}
      // Under dialogs, whose buttons a message would cover in a small window.
      style={{ zIndex: 30 }}
      icons={{
        success: <CircleCheck className="text-success" />,
        info: <Info className="text-accent" />,
        warning: <TriangleAlert className="text-warning" />,
        error: <CircleAlert className="text-danger" />,
      }}
      toastOptions={{
        unstyled: true,
        classNames: {
          toast:
            'pointer-events-auto flex w-full items-start gap-2.5 rounded-lg border bg-raised p-3 font-sans text-ink text-sm shadow-float data-[expanded=false]:data-[front=false]:*:opacity-0',
          icon: 'relative mt-0.5 size-4 shrink-0',
          content: 'wrap-anywhere min-w-0 flex-1',
          title: 'line-clamp-4 font-medium',
          description: 'line-clamp-6 text-muted',
          actionButton: `${buttonClass({ size: 'sm' })} -my-1 self-center`,
        },
      }}
    />
  );
}
