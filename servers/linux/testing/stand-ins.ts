import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../test/support/scratch.ts';

/** Puts shell scripts ahead of the real programs of those names, until it is disposed of. */
export function standIns(scripts: Record<string, string>): Disposable {
  const folder = scratchFolder();
  const { PATH } = process.env;
  for (const [name, script] of Object.entries(scripts))
    writeFileSync(join(folder.path, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  process.env.PATH = `${folder.path}:${PATH}`;
  return {
    [Symbol.dispose]() {
      process.env.PATH = PATH;
      folder.remove();
    },
  };
}

export function printing(...lines: string[]): string {
  return `cat <<'END'\n${lines.join('\n')}\nEND\n`;
}
