import { z } from 'zod';

const text = z.string().nullable();
const bytes = z.number().nullable();

export const Parts = z.object({
  code: z.number(),
  native_libraries: z.number(),
  resources: z.number(),
  assets: z.number(),
  other: z.number(),
});

export const Build = z.object({
  id: z.string().describe("Sentry's id, or the file's path within the folder."),
  app_id: text,
  variant: text.describe('Such as "APK release". Only builds of one app and variant are compared.'),
  version: text,
  build_number: text,
  date: text,
  commit: text,
  download_bytes: bytes.describe('For a file, its size.'),
  install_bytes: bytes.describe('Only from Sentry.'),
  parts_bytes: Parts.nullable().describe('Compressed sizes. Only for a file.'),
  problem: text.describe('Why it has no size.'),
});
export type Build = z.output<typeof Build>;

export const ComparedBuild = Build.extend({
  change_bytes: bytes.describe('Of download_bytes, since the build before it.'),
  change_percent: z.number().nullable(),
});
export type ComparedBuild = z.output<typeof ComparedBuild>;

export function lineOf({ app_id, variant }: Build): string {
  return [app_id ?? 'Unknown app', variant].filter(Boolean).join(', ');
}

/** Takes and gives builds newest first. */
export function compared(builds: Build[]): ComparedBuild[] {
  return builds.map((build, index) => {
    const before = builds
      .slice(index + 1)
      .find((each) => each.download_bytes && lineOf(each) === lineOf(build))?.download_bytes;
    if (!before || build.download_bytes === null) return { ...build, change_bytes: null, change_percent: null };
    const change = build.download_bytes - before;
    return { ...build, change_bytes: change, change_percent: Number(((change / before) * 100).toFixed(2)) };
  });
}
