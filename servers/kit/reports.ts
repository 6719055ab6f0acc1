import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import { makeFolder, writeText } from './files/json-file.ts';
import type { Resource } from './resources.ts';
import type { CallContext } from './results.ts';

const MOST_KEPT = 100;
/** The time comes first, so that names sort by age. */
const FILE_NAME = /^\d{8}T\d{6}-[a-z\d-]+\.html$/;

/** What a tool's result says of the report that it wrote. */
export const WrittenReport = z.object({
  name: z.string().describe('The user opens it in Patchbay under Activity, Reports, or with "patchbay report NAME".'),
  path: z.string(),
});
export type WrittenReport = z.output<typeof WrittenReport>;

/** The self-contained HTML pages that a server has written for a person to open. The hub lists them too. */
export class Reports {
  readonly #folder: string;

  constructor(dataFolder: string) {
    this.#folder = join(dataFolder, 'reports');
  }

  /** Newest first. */
  list(): WrittenReport[] {
    let files: string[];
    try {
      files = readdirSync(this.#folder);
    } catch {
      return [];
    }
    const own = files
      .filter((file) => FILE_NAME.test(file))
      .sort()
      .reverse();
    return own.map((file) => ({ name: file.slice(0, -'.html'.length), path: join(this.#folder, file) }));
  }

  /** Saves a page, links to it from the call's result, and drops the oldest. `kind` is lower case with hyphens. */
  write({ kind, title, html }: { kind: string; title: string; html: string }, { attach }: CallContext): WrittenReport {
    const time = new Date().toISOString().replace(/[-:]|\..*/g, '');
    const name = `${time}-${kind}-${randomBytes(3).toString('hex')}`;
    const path = join(this.#folder, `${name}.html`);
    const tooOld = this.list().slice(MOST_KEPT - 1);
    makeFolder(this.#folder);
    writeText(path, html);
    for (const old of tooOld) rmSync(old.path, { force: true });
    attach({ type: 'resource_link', uri: pathToFileURL(path).href, name, title, mimeType: 'text/html' });
    return { name, path };
  }

  /** For a client that follows a result's link. */
  resourceAt(uri: string): Resource | undefined {
    const report = this.list().find(({ path }) => pathToFileURL(path).href === uri);
    if (!report) return undefined;
    return {
      uri,
      name: report.name,
      description: 'A report.',
      mimeType: 'text/html',
      read: () => readFileSync(report.path, 'utf8'),
    };
  }
}
