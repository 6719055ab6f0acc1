import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { type ReactNode, useRef, useState } from 'react';
import { type PaletteCommand, useCommands } from './commands.ts';

export function Palette({ onClose }: { onClose(): void }): ReactNode {
  const [search, setSearch] = useState('');
  const [opener] = useState(() => document.activeElement);
  const chosen = useRef<PaletteCommand>(undefined);
  const groups = useCommands(search);

  // The command runs once the focus is back, so that a dialog that it opens returns there too.
  function finish(event: Event): void {
    event.preventDefault();
    if (opener instanceof HTMLElement) opener.focus();
    chosen.current?.run();
  }

  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 flex items-start justify-center bg-scrim px-6 pt-[12vh]">
          <Dialog.Content
            aria-describedby={undefined}
            onCloseAutoFocus={finish}
            className="w-full max-w-xl animate-appear overflow-hidden rounded-xl border bg-surface shadow-float"
          >
            <Dialog.Title className="sr-only">Search</Dialog.Title>
            <Command label="Search" shouldFilter={false} vimBindings={false} loop>
              <div className="flex items-center gap-2.5 border-b px-4">
                <Search className="text-muted" />
                <Command.Input
                  value={search}
                  onValueChange={setSearch}
                  placeholder="Search screens, actions, servers and tools"
                  className="h-12 min-w-0 flex-1 text-base outline-none"
                />
              </div>
              <Command.List label="Results" className="max-h-[min(26rem,66vh)] scroll-py-8 overflow-y-auto">
                {groups.map(([group, commands]) => (
                  <Command.Group
                    key={group}
                    heading={<span className="block px-2.5 py-1 font-medium text-muted text-xs">{group}</span>}
                    className="p-1.5 not-last:pb-0"
                  >
                    {commands.map((command) => (
                      <Item
                        key={command.label}
                        group={group}
                        command={command}
                        onSelect={() => {
                          chosen.current = command;
                          onClose();
                        }}
                      />
                    ))}
                  </Command.Group>
                ))}
              </Command.List>
              <p role="status" className="px-4 py-8 text-center text-muted empty:p-0">
                {groups.length === 0 && 'Nothing matches. Try the name of a server or a tool.'}
              </p>
            </Command>
          </Dialog.Content>
        </Dialog.Overlay>
      </Dialog.Portal>
    </Dialog.Root>
  );
}

function Item({ group, command, onSelect }: { group: string; command: PaletteCommand; onSelect(): void }): ReactNode {
  const { label, icon: Icon, detail, shortcut } = command;
  return (
    <Command.Item
      value={`${group}/${label}`}
      onSelect={onSelect}
      className="group flex h-8 select-none items-center gap-2.5 rounded-md px-2.5 aria-selected:bg-accent-soft"
    >
      <Icon className="text-muted group-aria-selected:text-accent" />
      <span className="max-w-4/5 shrink-0 truncate">{label}</span>
      <span className="min-w-0 flex-1 truncate text-muted">{detail}</span>
      {shortcut && <kbd className="font-sans text-muted text-xs">{shortcut}</kbd>}
    </Command.Item>
  );
}
