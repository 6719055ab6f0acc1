import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { buttonClass } from '../../ui/button.tsx';
import { shorten } from '../../ui/format.ts';
import { asArray, asString, own } from '../../ui/json.ts';
import { Notice } from '../../ui/notice.tsx';

/** The rule that a refusal names, if that is what the result is. */
export function blockedBy(result: unknown): string | undefined {
  const text = asString(own(asArray(own(result, 'content'))[0], 'text'));
  return own(result, 'isError')
    ? /^BLOCKED: This call to \w+ is blocked in Patchbay, by (.+)\. Only/s.exec(text?.slice(0, 3000) ?? '')?.[1]
    : undefined;
}

export function BlockedNotice({ title, by }: { title: string; by: string }): ReactNode {
  const link = (
    <Link href="/rules" className={buttonClass({ size: 'sm' })}>
      Go to rules
    </Link>
  );
  return (
    <Notice tone="warning" title={title} action={link}>
      Decided by {shorten(by, 500)}.
    </Notice>
  );
}
