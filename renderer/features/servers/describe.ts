import { Globe, type LucideIcon, Package, Radio, SquareTerminal } from 'lucide-react';
import type { ServerView } from '../../../app/api/views/server-view.ts';
import type { ServerSource } from '../../../app/settings/schema.ts';
import type { Status } from '../../ui/status-dot.tsx';

export const STATES: Record<ServerView['state'], { status: Status; label: string }> = {
  running: { status: 'ok', label: 'Running' },
  idle: { status: 'idle', label: 'Starts on use' },
  starting: { status: 'busy', label: 'Starting' },
  'needs-sign-in': { status: 'warning', label: 'Needs sign-in' },
  failed: { status: 'error', label: 'Failed' },
  disabled: { status: 'off', label: 'Off' },
};

export function iconOf({ source, isFamily }: ServerView): LucideIcon {
  return isFamily ? Radio : { command: SquareTerminal, url: Globe, bundled: Package }[source.type];
}

/** The command or the URL, in one line. */
export function summaryOf(source: ServerSource): string | undefined {
  if (source.type === 'bundled') return undefined;
  return source.type === 'url' ? reveal(source.url) : [source.command, ...source.args].map(quote).join(' ');
}

/** All that decides what runs, as a shell would write it. Secrets show as dots. */
export function exactCommand(source: Extract<ServerSource, { type: 'command' }>, secretKeys: string[]): string {
  const texts = [...source.args, ...Object.values(source.env)];
  const passed = secretKeys.filter((key) => !texts.some((text) => text.includes(`\${secret:${key}}`)));
  const line = [
    ...Object.entries(source.env).map(([name, value]) => `${reveal(name)}=${quote(value)}`),
    ...passed.map((key) => `${reveal(key)}=••••••`),
    summaryOf(source),
  ].join(' ');
  return source.cwd ? `cd ${quote(source.cwd)}\n${line}` : line;
}

function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${reveal(word.replaceAll("'", `'\\''`))}'`;
}

/** Spells out what a pasted text could hide behind: line breaks, changes of direction, other unseen characters. */
function reveal(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
}
