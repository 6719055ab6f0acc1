import type { ReactNode } from 'react';
import { CodeBlock } from '../ui/code-block.tsx';
import { Logo } from '../ui/logo.tsx';

const WORDS = {
  'signed-out': {
    title: 'This page is not signed in',
    advice: 'A link signs in one browser, once, within five minutes. This command prints a new one:',
    command: 'patchbay open --print',
  },
  lost: {
    title: 'Patchbay is not running',
    advice: 'This page reconnects by itself. To start Patchbay, open the app or run this in a terminal:',
    command: 'patchbay open',
  },
};

export function NoHubPage({ link }: { link: keyof typeof WORDS }): ReactNode {
  const { title, advice, command } = WORDS[link];
  return (
    <main className="grid h-full place-items-center p-6">
      <title>{`${title} · Patchbay`}</title>
      <div className="flex max-w-sm flex-col items-center pb-10 text-center">
        <Logo size={56} />
        <h1 className="mt-5 font-semibold text-lg tracking-tight">{title}</h1>
        <p className="mt-1 text-balance text-muted">{advice}</p>
        <CodeBlock code={command} label="command" className="mt-5 w-64 text-left" />
      </div>
    </main>
  );
}
