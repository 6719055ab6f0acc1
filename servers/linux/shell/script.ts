export type Command = readonly string[];

export interface Output {
  program: string;
  status: number;
  bytes: Buffer;
  stderr: string;
}

export const NOT_INSTALLED = 127;

/**
 * One script for `sh` on stdin runs all of a tool's commands. So a tool costs one connection, and a login shell with
 * other rules for quoting sees none of it. Closing stdin ends the commands, which closing the connection would not.
 */
export function scriptOf(commands: readonly Command[], mark: string): string {
  return String.raw`{
export LC_ALL=C.UTF-8 SYSTEMD_COLORS=0 PATH="$PATH:/usr/local/sbin:/usr/sbin:/sbin"
exec 3<&0
mark() { printf '\n${mark}%03d' "$1"; printf '\n${mark}000' >&2; }
run() {
  "$@" </dev/null & job=$!
  { read -r _ <&3; kill $job; } >/dev/null 2>&1 & watch=$!
  wait $job; status=$?
  { kill $watch; wait $watch; } 2>/dev/null
  mark $status
}
mark 0
${commands.map((words) => `run ${words.map(quote).join(' ')}`).join('\n')}
exit 0
}
`;
}

function quote(word: string): string {
  return `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

/** Undefined if the script did not run to its end. What a login printed before the first mark is dropped. */
export function outputsOf(
  commands: readonly Command[],
  mark: string,
  stdout: Buffer,
  stderr: string,
): Output[] | undefined {
  const parts = stdout.toString('latin1').split(`\n${mark}`).slice(1);
  const errors = stderr.split(`\n${mark}000`).slice(1);
  if (parts.length <= commands.length) return undefined;
  return commands.map(([program = ''], index) => ({
    program,
    status: Number(parts[index + 1]?.slice(0, 3)),
    bytes: Buffer.from(parts[index]?.slice(3) ?? '', 'latin1'),
    stderr: errors[index] ?? '',
  }));
}
