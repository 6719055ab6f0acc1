import type { Command } from 'commander';
import type { Candidate } from '../../api/routers/shell.ts';
import { matching } from './candidates.ts';
import { commandLineCandidates } from './command-line.ts';
import { splitAtCursor, splitWords, typedAs, type Word } from './words.ts';

interface Shell {
  /** It hands the line to Patchbay, and takes what comes back as data. Nothing in it expands a candidate. */
  script: string;
  /** `replaced` is the end of the word, for a shell that replaces only that. */
  line(candidate: Candidate, current: Word, replaced: string): string | undefined;
}

export const SHELLS = {
  bash: {
    script: `_patchbay() {
  local candidate
  COMPREPLY=()
  while IFS= read -r candidate; do
    COMPREPLY+=("$candidate")
  done < <(patchbay __complete bash -- "\${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
}
complete -o default -F _patchbay patchbay`,
    // Bash types a candidate as it is, and starts a word anew after ":", "=" and a quotation mark.
    line({ value }, { raw, open }, replaced) {
      const kept = splitWords(raw.slice(0, raw.length - replaced.length))[0]?.value ?? '';
      return typedAs(value.slice(kept.length), open);
    },
  },
  zsh: {
    script: `#compdef patchbay
_patchbay() {
  local -a candidates
  candidates=(\${(f)"$(patchbay __complete zsh -- "\${(j: :)words[1,CURRENT-1]} $QIPREFIX$PREFIX" 2>/dev/null)"})
  if (( $#candidates )); then _describe patchbay candidates; else _files; fi
}
if [[ $funcstack[1] == _patchbay ]]; then _patchbay "$@"; else compdef _patchbay patchbay; fi`,
    line: ({ value, description }) => `${value.replace(/[\\:]/g, '\\$&')}${description && `:${description}`}`,
  },
  fish: {
    script: `function __patchbay_complete
  set -l candidates (patchbay __complete fish -- (commandline -cp | string join ' ') 2>/dev/null)
  if set -q candidates[1]
    printf '%s\\n' $candidates
  else
    __fish_complete_path (commandline -ct)
  end
end
complete -c patchbay -f -a '(__patchbay_complete)'`,
    line: ({ value, description }) => `${value}\t${description}`,
  },
} satisfies Record<string, Shell>;

export type ShellName = keyof typeof SHELLS;

/** `line` is the command up to the cursor. */
export async function completionLines(
  program: Command,
  shell: Shell,
  line: string,
  replaced: string,
): Promise<string[]> {
  const { before, current } = splitAtCursor(line);
  const candidates = await commandLineCandidates(program, before.slice(1), current.value);
  return matching(candidates, current.value).flatMap((each) => shell.line(each, current, replaced) ?? []);
}
