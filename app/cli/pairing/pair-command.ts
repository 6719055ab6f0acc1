import type { Settings } from '../../../servers/kit/device-kind.ts';
import { quoted } from '../output.ts';

/** The command that pairs a device by hand, for a person to copy. */
export function pairCommand(
  { kind, id, host, port, settings }: { kind: string; id?: string; host: string; port: number; settings: Settings },
  secretKeys: string[],
): string {
  const plain = Object.entries(settings).filter(([key]) => !secretKeys.includes(key));
  const words = [
    ...['patchbay', 'pair', kind, '--name', 'NAME', '--host', host, '--port', String(port)],
    ...(id === undefined || Object.values(settings).includes(id) ? [] : ['--id', id]),
    ...plain.flatMap(([key, value]) => ['--set', `${key}=${asTyped(value)}`]),
    ...secretKeys.flatMap((key) => ['--secret', key]),
  ];
  return words.map(quoted).join(' ');
}

/** A value as `--set` takes it. */
export function asTyped(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}
