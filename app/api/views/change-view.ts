import { diffWordsWithSpace } from 'diff';
import type { Review } from '../../gateway/inventory/pins.ts';
import type { ToolEntry } from '../../gateway/inventory/view.ts';

const FIELDS = ['title', 'description', 'annotations', 'inputSchema', 'outputSchema'];
const DIFF_MS = 200;

export interface DiffPart {
  text: string;
  change: 'same' | 'removed' | 'added';
}

/** A tool that is new or has changed since the person accepted it. */
export interface ChangeView {
  tool: string;
  server: string;
  kind: Review['kind'];
  /** Clients are not offered it until it is accepted. */
  withheld: boolean;
  fingerprint: string;
  /** Word by word, for each field that differs. All of a new tool is added. */
  fields: { name: string; parts: DiffPart[] }[];
}

export function changeView(
  { name, server, withheld }: ToolEntry,
  { kind, accepted = {}, current, fingerprint }: Review,
): ChangeView {
  const fields = FIELDS.flatMap((field) => {
    const [before, after] = [asText(accepted[field]), asText(current[field])];
    return before === after ? [] : { name: field, parts: diff(before, after) };
  });
  return { tool: name, server: server.id, kind, withheld: withheld !== undefined, fingerprint, fields };
}

/** Invisible characters are spelled out, since a model reads them and a person would not. */
function asText(value: unknown): string {
  const text = typeof value === 'string' ? value : (JSON.stringify(value, null, 2) ?? '');
  return text.replace(
    /[^\P{Cc}\n\t]|[\p{Cf}\p{Default_Ignorable_Code_Point}]/gu,
    (character) => `⟨U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}⟩`,
  );
}

function diff(before: string, after: string): DiffPart[] {
  const whole = [
    { value: before, removed: true, added: false },
    { value: after, removed: false, added: true },
  ];
  const parts = diffWordsWithSpace(before, after, { timeout: DIFF_MS }) ?? whole;
  return parts.map(({ value, added, removed }) => ({
    text: value,
    change: added ? 'added' : removed ? 'removed' : 'same',
  }));
}
