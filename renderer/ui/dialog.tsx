import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { type ReactNode, useRef, useState } from 'react';
import { Button } from './button.tsx';
import { cn } from './cn.ts';
import { Pane } from './pane.tsx';

const WIDTHS = { sm: 'max-w-sm', md: 'max-w-lg', lg: 'max-w-3xl' };

interface DialogProps {
  /** Leave it out for a dialog that is mounted only while it shows. */
  open?: boolean;
  onClose(): void;
  title: string;
  description?: ReactNode;
  size?: keyof typeof WIDTHS;
  role?: 'dialog' | 'alertdialog';
  /** Buttons, the main one last. */
  footer?: ReactNode;
  /** Runs on Enter in a field, and on a button of `type="submit"`. */
  onSubmit?(): void;
  children?: ReactNode;
}

export function Dialog({ open = true, ...rest }: DialogProps): ReactNode {
  return open && <OpenDialog {...rest} />;
}

function OpenDialog({
  onClose,
  title,
  description,
  size = 'md',
  role = 'dialog',
  footer,
  onSubmit,
  children,
}: DialogProps): ReactNode {
  const [opener] = useState(() => document.activeElement);
  const edited = useRef(false);
  const Body = onSubmit ? 'form' : 'div';
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 flex items-center justify-center bg-scrim p-6">
          <Radix.Content
            role={role}
            {...(description ? {} : { 'aria-describedby': undefined })}
            onInput={() => {
              edited.current = true;
            }}
            onInteractOutside={(event) => {
              // A stray click must not throw away what was typed.
              if (edited.current) event.preventDefault();
            }}
            onCloseAutoFocus={(event) => {
              event.preventDefault();
              if (document.activeElement !== document.body) return;
              // What opened the dialog may be gone, such as the menu of a card that was just removed.
              (opener instanceof HTMLElement && opener.isConnected ? opener : document.querySelector('main'))?.focus();
            }}
            className={cn(
              'relative flex max-h-full w-full animate-appear flex-col rounded-xl border bg-surface shadow-float outline-none',
              WIDTHS[size],
            )}
          >
            <div className="wrap-anywhere flex flex-col gap-1 p-5 pb-4">
              <Radix.Title className="line-clamp-3 pr-7 font-semibold text-base tracking-tight">{title}</Radix.Title>
              {description && <Radix.Description className="text-pretty text-muted">{description}</Radix.Description>}
            </div>
            <Body
              noValidate={onSubmit ? true : undefined}
              onSubmit={(event) => {
                if (event.target !== event.currentTarget) return;
                event.preventDefault();
                onSubmit?.();
              }}
              className="flex min-h-0 flex-col"
            >
              {children && (
                <div className="relative min-h-0 overflow-y-auto px-5 pt-1 pb-5">
                  <Pane name="This dialog">
                    <div className="flex flex-col gap-4">{children}</div>
                  </Pane>
                </div>
              )}
              {footer && (
                <div className="flex justify-end gap-2 rounded-b-xl border-t bg-canvas px-5 py-3">{footer}</div>
              )}
            </Body>
            <Radix.Close asChild>
              <Button
                aria-label="Close"
                variant="ghost"
                size="sm"
                icon={X}
                className="absolute top-4 right-4 w-7 px-0"
              />
            </Radix.Close>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}
