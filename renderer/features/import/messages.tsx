import type { ReactNode } from 'react';
import { Notice } from '../../ui/notice.tsx';
import type { Tone } from '../../ui/tone.ts';

/** Several sentences in one notice, or nothing if there are none. */
export function Messages({ texts = [], tone, title }: { texts?: string[]; tone?: Tone; title?: string }): ReactNode {
  if (texts.length === 0) return null;
  return (
    <Notice tone={tone} title={title}>
      {[...new Set(texts)].map((text) => (
        <p key={text}>{text}</p>
      ))}
    </Notice>
  );
}
