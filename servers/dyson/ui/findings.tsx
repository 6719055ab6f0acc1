import type { ReactNode } from 'react';
import { Notice } from '../../../renderer/ui/notice.tsx';
import type { Finding } from '../protocol/health.ts';

export function Findings({ findings }: { findings: Finding[] }): ReactNode {
  return findings.map(({ severity, text }) => (
    <Notice key={text} tone={severity === 'problem' ? 'warning' : 'neutral'}>
      {text}
    </Notice>
  ));
}
