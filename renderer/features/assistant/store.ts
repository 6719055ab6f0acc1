import { create } from 'zustand';
import type { AttachmentRequest } from '../../../app/assistant/toolbox.ts';

export interface Draft {
  text: string;
  attachments: AttachmentRequest[];
}

export const NO_DRAFT: Draft = { text: '', attachments: [] };

/** What is typed and not yet sent, by conversation. It outlives a visit to another screen. */
export const useDrafts = create<Record<string, Draft | undefined>>(() => ({}));

export function changeDraft(key: string, change: Partial<Draft>): void {
  useDrafts.setState((drafts) => ({ [key]: { ...NO_DRAFT, ...drafts[key], ...change } }));
}
