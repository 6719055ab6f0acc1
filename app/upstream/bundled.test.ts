import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

test('manifests bring no package but zod into the hub, and no code that talks to a network', () => {
  const files = new Set([join(import.meta.dirname, 'bundled.ts')]);
  const heavy: string[] = [];
  for (const file of files) {
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/^(?:import|export) (?!type )[^;]*? from '([^']+)'/gm)) {
      if (name.startsWith('.')) files.add(join(dirname(file), name));
      else if (name !== 'zod' && !/^node:(?!http|tls)/.test(name)) heavy.push(`${file}: ${name}`);
    }
  }
  expect(files.size).toBeGreaterThan(5);
  expect(heavy).toEqual([]);
});
