import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from './support/hub.ts';
import { scratchFolder } from './support/scratch.ts';

const FORBIDDEN = [
  ['app/api', 'electron'],
  ['app/devices', '../../servers/fan/driver.ts'],
  ['app/bridge', 'zod'],
  ['app/bridge', '../settings/schema.ts'],
  ['renderer/frame', '../../app/errors.ts'],
  ['renderer/frame', '../../servers/fan/ui/panel.tsx'],
  ['servers/fan', '../../app/errors.ts'],
  ['servers/fan', '../arm/driver.ts'],
  ['servers/fan/driver', '../../arm/driver.ts'],
  ['servers/fan/driver', '../../../renderer/ui/button.tsx'],
  ['servers/fan/ui', '../../../renderer/hub/api.ts'],
];
const ALLOWED = [
  ['app/desktop', 'electron'],
  ['app/devices', '../../servers/kit/manifest.ts'],
  ['app/bridge', 'node:net'],
  ['renderer/frame', '../../app/errors.ts', 'type'],
  ['servers/fan/driver', '../../kit/failure.ts'],
  ['servers/fan/ui', '../../../renderer/ui/button.tsx'],
];

test('the linter refuses exactly the imports that cross a boundary', () => {
  const { path, remove } = scratchFolder();
  onTestFinished(remove);
  for (const file of ['biome.json', 'scripts/types-only.grit']) cpSync(join(ROOT, file), join(path, file));
  const files = [...FORBIDDEN, ...ALLOWED].map(([folder, source, kind = ''], index) => {
    const file = `${folder}/case-${index}.ts`;
    mkdirSync(dirname(join(path, file)), { recursive: true });
    writeFileSync(
      join(path, file),
      `import ${kind} { Thing } from '${source}';\nexport const thing${kind ? ': Thing[] = []' : ' = [Thing]'};\n`,
    );
    return file;
  });
  const biome = [
    join(ROOT, 'node_modules/@biomejs/biome/bin/biome'),
    'lint',
    '--vcs-enabled=false',
    '--reporter=github',
    '--max-diagnostics=none',
  ];
  const { stdout } = spawnSync(process.execPath, biome, { cwd: path, encoding: 'utf8' });
  const refusals = stdout.split('\n').filter((line) => /noRestrictedImports|only types/.test(line));
  expect(files.filter((file) => refusals.some((line) => line.includes(file)))).toEqual(
    files.slice(0, FORBIDDEN.length),
  );
});
