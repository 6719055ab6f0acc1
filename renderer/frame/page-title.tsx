import type { ReactNode } from 'react';
import { useHub } from '../hub/store.ts';

/** Counts the calls that wait, so that they show on a tab in the background. */
export function PageTitle({ title }: { title: string }): ReactNode {
  const waiting = useHub((state) => state.approvals.length);
  return <title>{`${waiting > 0 ? `(${waiting}) ` : ''}${title} · Patchbay`}</title>;
}
