import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Where the packager looks for fuses: a marker, the format's version, their number, and their defaults. */
const FUSES = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\u0001\u0009101100011';
const POSE_AS_ELECTRON = 'process.execPath = process.env.FAKE_BINARY; process.versions.electron = "45.0.0";';

/** Writes a script named `electron` that has the binary's two modes: Node, and an app on the fake. Gives its path. */
export function writeFakeBinary(folder: string): string {
  const path = join(folder, 'electron');
  const node = `exec '${process.execPath}' --import 'data:text/javascript,${POSE_AS_ELECTRON}'`;
  const lines = [
    '#!/bin/sh',
    'export FAKE_BINARY="$0"',
    `[ -n "$ELECTRON_RUN_AS_NODE" ] && ${node} "$@"`,
    `${node} '${join(import.meta.dirname, 'boot.ts')}' "$@"`,
    `# ${FUSES}`,
  ];
  writeFileSync(path, `${lines.join('\n')}\n`, { mode: 0o755 });
  return path;
}
