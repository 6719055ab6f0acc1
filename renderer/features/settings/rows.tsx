import type { ReactNode } from 'react';
import { Card } from '../../ui/card.tsx';
import { Section } from '../../ui/section.tsx';

export function Group({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Section title={title}>
      <Card className="divide-y py-0">{children}</Card>
    </Section>
  );
}

interface RowProps {
  label: string;
  help: string;
  path?: string;
  children?: ReactNode;
}

export function Row({ label, help, path, children }: RowProps): ReactNode {
  return (
    <div className="flex items-center gap-6 py-3">
      <div className="wrap-anywhere min-w-0 flex-1">
        <h3 className="font-medium">{label}</h3>
        <p className="text-muted">{help}</p>
        {path && <code className="text-xs">{path}</code>}
      </div>
      {children && <div className="flex shrink-0 items-center gap-2">{children}</div>}
    </div>
  );
}
