import { useState } from 'react';
import type { PanelProps } from '../../kit/panel.ts';

export interface Sender {
  /** `control` names what was pressed, so that it can show that it is waiting. Gives whether the call succeeded. */
  send(control: string, tool: string, args?: Record<string, unknown>): Promise<boolean>;
  isWaiting(control: string): boolean;
}

/** Calls tools for a group of controls. `note` is what the last result had to add. */
export function useSend(call: PanelProps['call']): Sender & { note: string | undefined } {
  const [waiting, setWaiting] = useState<string[]>([]);
  const [note, setNote] = useState<string>();
  return {
    note,
    isWaiting: (control) => waiting.includes(control),
    async send(control, tool, args) {
      setWaiting((controls) => [...controls, control]);
      const outcome = await call(tool, args);
      setNote(typeof outcome?.note === 'string' ? outcome.note : undefined);
      setWaiting((controls) => controls.toSpliced(controls.indexOf(control), 1));
      return outcome !== undefined;
    },
  };
}
