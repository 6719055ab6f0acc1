import { ShieldAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { CodeBlock } from '../../ui/code-block.tsx';
import { exactCommand, summaryOf } from './describe.ts';
import { type Draft, secretsOf, sourceOf } from './draft.ts';

/** Shown before a server is saved, because saving starts it. */
export function WhatRuns({ draft }: { draft: Draft }): ReactNode {
  const source = sourceOf(draft);
  if (source.type === 'bundled') return null;
  const isCommand = source.type === 'command';
  return (
    <div className="flex flex-col gap-1.5">
      <p className="font-medium">{isCommand ? 'Patchbay will run' : 'Patchbay will connect to'}</p>
      <CodeBlock
        label={isCommand ? 'command' : 'address'}
        code={isCommand ? exactCommand(source, secretsOf(draft).keys) : (summaryOf(source) ?? '')}
        className="max-h-none"
      />
      {isCommand ? (
        <p className="flex gap-2 text-warning">
          <ShieldAlert className="mt-0.5" />
          It runs with your own rights, so it can read and change all that you can. Go on only if you trust it.
        </p>
      ) : (
        <p className="text-muted">Nothing runs on this computer. The server gets its headers and each call to it.</p>
      )}
    </div>
  );
}
