import { ShieldAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { CodeBlock } from '../../ui/code-block.tsx';
import { FieldGroup } from '../../ui/field.tsx';
import { exactCommand, summaryOf } from './describe.ts';
import { type Draft, secretsOf, sourceOf } from './draft.ts';

/** Shown before a server is saved, because saving starts it. */
export function WhatRuns({ draft }: { draft: Draft }): ReactNode {
  const isCommand = draft.source.type === 'command';
  return (
    <FieldGroup label={isCommand ? 'Patchbay will run' : 'Patchbay will connect to'}>
      <ExactTarget draft={draft} />
      {isCommand ? <RightsWarning subject="It" /> : <p className="text-muted">Nothing runs on this computer.</p>}
    </FieldGroup>
  );
}

export function ExactTarget({ draft }: { draft: Draft }): ReactNode {
  const source = sourceOf(draft);
  const [label, code = ''] =
    source.type === 'command'
      ? ['command', exactCommand(source, secretsOf(draft).keys)]
      : ['address', summaryOf(source)];
  return <CodeBlock label={label} code={code} className="max-h-none" />;
}

export function RightsWarning({ subject }: { subject: string }): ReactNode {
  return (
    <span className="flex gap-2 text-warning">
      <ShieldAlert className="mt-0.5" />
      {subject} runs with your own rights, so it can read and change all that you can. Go on only if you trust it.
    </span>
  );
}
