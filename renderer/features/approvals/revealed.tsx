import type { ReactNode } from 'react';

const UNSEEN = /((?:[^\P{C}\n]|[\p{Default_Ignorable_Code_Point}\u2800]|[^\S \n])+)/u;

/** Untrusted text, with each character that has no shape of its own spelled out. */
export function Revealed({ text }: { text: string }): ReactNode {
  return text.split(UNSEEN).map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <mark
        key={index}
        title="Invisible characters"
        className="rounded-xs bg-attention font-mono font-normal text-on-attention text-xs"
      >
        {[...part]
          .map((character) => `⟨U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}⟩`)
          .join('')}
      </mark>
    ),
  );
}
