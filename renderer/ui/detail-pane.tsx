import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from './button.tsx';
import { Pane } from './pane.tsx';
import { ScrollBox } from './scroll-box.tsx';

interface DetailPaneProps {
  /** Names the pane, such as "Call details". */
  label: string;
  title: string;
  /** Changes with what the pane shows. */
  subject: string | number;
  footer?: ReactNode;
  onClose(): void;
  children: ReactNode;
}

/** The details of a table's row, beside the table. */
export function DetailPane({ label, title, subject, footer, onClose, children }: DetailPaneProps): ReactNode {
  function close(): void {
    document.querySelector<HTMLElement>('[data-row-link][aria-current]')?.focus({ preventScroll: true });
    onClose();
  }

  return (
    <aside
      aria-label={label}
      onKeyDown={({ key, defaultPrevented }) => key === 'Escape' && !defaultPrevented && close()}
      className="flex w-[clamp(21rem,40%,36rem)] shrink-0 flex-col border-l bg-surface"
    >
      <div className="flex items-start gap-2 pt-3 pr-3 pb-2 pl-5">
        <h2 className="wrap-anywhere line-clamp-2 min-w-0 flex-1 pt-1 font-mono font-semibold">{title}</h2>
        <IconButton icon={X} size="sm" label="Close details" onClick={close} />
      </div>
      <ScrollBox key={subject} label={`Contents of ${label.toLowerCase()}`} className="flex-1 px-5 pt-1 pb-5">
        <Pane name="These details">
          <div className="flex flex-col gap-4">{children}</div>
        </Pane>
      </ScrollBox>
      {footer && <div className="flex flex-wrap items-center gap-2 border-t px-5 py-3">{footer}</div>}
    </aside>
  );
}

export function Part({ title, aside, children }: { title: string; aside?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <section className="flex min-w-0 flex-col gap-2">
      <div className="flex items-center gap-2">
        <h3 className="font-semibold">{title}</h3>
        {aside}
      </div>
      <Pane name={title}>{children}</Pane>
    </section>
  );
}
