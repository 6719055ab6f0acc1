import { failure } from '../failure.ts';
import type { Command } from '../shell/script.ts';
import type { MachineContext } from './machine-tool.ts';

const NOT_A_FILE = 90;
const SWAPPED = 91;

/** Asks the kernel which file was opened, since a link could have been swapped in after the check. */
const OPEN_AND_RUN = `
if [ -e "$1" ] && [ ! -f "$1" ]; then exit ${NOT_A_FILE}; fi
head -c 0 -- "$1" || exit
exec <"$1"
[ "$(readlink /proc/self/fd/0)" = "$1" ] || exit ${SWAPPED}
shift
exec "$@"`;

/** What each reader prints with the file as its stdin. Nothing else opens a file that a caller has named. */
export async function readAllowed(
  path: string,
  readers: Command[],
  context: MachineContext,
): Promise<{ resolved: string; parts: Buffer[] }> {
  const { machine } = context;
  const resolved = await resolveAllowed(path, context);
  const outputs = await machine.run(...readers.map((reader) => ['sh', '-c', OPEN_AND_RUN, 'sh', resolved, ...reader]));
  const parts = outputs.map((output) => {
    if (output.status === NOT_A_FILE)
      throw failure('NOT_A_FILE', `${path} is not a regular file.`, 'For a folder, use list_files.');
    if (output.status === SWAPPED)
      throw failure('FILE_CHANGED', `${path} was replaced as it was opened.`, 'Try again.');
    if (output.status !== 0) machine.text({ ...output, program: 'Reading' });
    return output.bytes;
  });
  return { resolved, parts };
}

/** Links are resolved on the machine that has the file. A refusal does not tell whether the file exists. */
async function resolveAllowed(path: string, { machine, settings: { allowed_paths } }: MachineContext): Promise<string> {
  const nextStep = "The user can add a file or its folder to allowed_paths in this server's settings.";
  if (allowed_paths.length === 0)
    throw failure('PATH_NOT_ALLOWED', 'No file may be read, since none is listed.', nextStep);
  const realpath = ['realpath', '--canonicalize-missing', '--zero', '--'];
  const [asked, listed] = await machine.run([...realpath, path], [...realpath, ...allowed_paths]);
  const resolved = machine.text(asked).slice(0, -1);
  const allowed = listed.bytes.toString().split('\0').slice(0, -1);
  if (allowed.some((each) => `${resolved}/`.startsWith(each.replace(/\/?$/, '/')))) return resolved;
  const reason = `${path}, with its links resolved, is outside what may be read: ${allowed_paths.join(', ')}.`;
  throw failure('PATH_NOT_ALLOWED', reason, nextStep);
}
