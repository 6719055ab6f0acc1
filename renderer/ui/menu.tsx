import { Ellipsis, type LucideIcon } from 'lucide-react';
import { DropdownMenu as Radix } from 'radix-ui';
import { createContext, type ReactElement, type ReactNode, useContext, useRef } from 'react';
import { IconButton } from './button.tsx';
import { cn } from './cn.ts';

const ChooseContext = createContext((action: () => void): void => action());

type MenuProps = { children: ReactNode; align?: 'start' | 'end' } & (
  | { /** Names the default "…" button. */ label: string; trigger?: never }
  | { trigger: ReactElement; label?: never }
);

export function Menu({ label = '', trigger, align = 'end', children }: MenuProps): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  const chosen = useRef<() => void>(undefined);

  function choose(action: () => void): void {
    chosen.current = action;
  }

  // The action runs once the focus is back on the button, so that a dialog that it opens returns there too.
  function runChosen(event: Event): void {
    const action = chosen.current;
    if (!action) return;
    chosen.current = undefined;
    event.preventDefault();
    button.current?.focus();
    action();
  }

  return (
    <Radix.Root modal={false}>
      <Radix.Trigger asChild ref={button}>
        {trigger ?? <IconButton icon={Ellipsis} label={label} size="sm" />}
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          align={align}
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={runChosen}
          className="z-50 max-h-(--radix-popper-available-height) min-w-44 max-w-80 animate-appear overflow-y-auto rounded-lg border bg-raised p-1 shadow-float outline-none"
        >
          <ChooseContext value={choose}>{children}</ChooseContext>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface MenuItemProps {
  icon?: LucideIcon;
  danger?: boolean;
  disabled?: boolean;
  onSelect(): void;
  children: ReactNode;
}

export function MenuItem({ icon: Icon, danger, disabled, onSelect, children }: MenuItemProps): ReactNode {
  const choose = useContext(ChooseContext);
  return (
    <Radix.Item
      disabled={disabled}
      onSelect={() => choose(onSelect)}
      className={cn(
        'flex h-7 select-none items-center gap-2 rounded-md px-2 outline-hidden data-highlighted:text-on-accent data-disabled:opacity-50',
        danger ? 'text-danger data-highlighted:bg-danger' : 'data-highlighted:bg-accent',
      )}
    >
      {Icon && <Icon className="size-3.5 opacity-80" />}
      <span className="truncate">{children}</span>
    </Radix.Item>
  );
}

export function MenuCaption({ children }: { children: ReactNode }): ReactNode {
  return <Radix.Label className="wrap-anywhere max-w-60 px-2 pt-1 pb-1.5 text-muted text-xs">{children}</Radix.Label>;
}

export function MenuSeparator(): ReactNode {
  return <Radix.Separator className="mx-2 my-1 h-px bg-line-strong/60" />;
}
