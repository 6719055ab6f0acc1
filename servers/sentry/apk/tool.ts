import { z } from 'zod';
import { Failure } from '../../kit/failure.ts';
import { defineTool } from '../../kit/tool.ts';
import { idArgument, period, project, READS } from '../arguments.ts';
import { reportFields, saveReport } from '../report/page.ts';
import type { Context } from '../sentry.ts';
import { type Build, ComparedBuild, compared } from './build.ts';
import { folderBuilds } from './folder-builds.ts';
import { sizePage } from './page.ts';
import { listedBuilds, namedBuilds } from './uploaded-builds.ts';

const Source = z.enum(['sentry', 'folder']);

const input = {
  source: Source.optional().describe(
    "By default the user's folder, if they set one and you give no project or build_ids.",
  ),
  app_id: z
    .string()
    .trim()
    .max(200)
    .regex(/^[\w.]+$/, 'give a package name such as com.example.shop')
    .optional()
    .describe('Such as com.example.shop.'),
  limit: z.int().min(1).max(200).default(20).describe('How many of the newest builds.'),
  project,
  period: period.default('90d').describe('How far to look back in Sentry, such as 30d.'),
  build_ids: z
    .array(idArgument(z.string().regex(/^\d+$/, 'an id is digits')))
    .min(1)
    .max(20)
    .optional()
    .describe('Ids of builds in Sentry, for when it will not list them.'),
};
type Arguments = z.output<z.ZodObject<typeof input>>;

export const getApkHistory = defineTool({
  name: 'get_apk_history',
  title: 'Get APK size history',
  description:
    "Get the size of an Android app's builds and how each changed, and write an HTML report with charts. It reads Sentry's Size Analysis, or the user's folder of APKs. Use it to see when and why an app grew.",
  input,
  output: z.object({ source: Source, builds: z.array(ComparedBuild).describe('Newest first.'), ...reportFields }),
  annotations: READS,
  async run(args, context: Context) {
    const { apkFolder } = context;
    const source = args.source ?? (apkFolder && !args.project && !args.build_ids ? 'folder' : 'sentry');
    const { builds: all, notes } =
      source === 'folder'
        ? await fromFolder(context)
        : { builds: await fromSentry(args, context), notes: [] as string[] };
    const found = compared(all.filter(({ app_id }) => !args.app_id || app_id === args.app_id));
    const builds = found.slice(0, args.limit);
    if (found.length > builds.length)
      notes.push(`There are more builds than the ${builds.length} shown, which limit sets.`);
    const origin = source === 'folder' ? `the folder ${apkFolder}` : "Sentry's Size Analysis";
    if (builds.length > 0) return { source, builds, ...saveReport(sizePage(builds, origin), notes, context) };
    const hint = source === 'sentry' ? ' It has only the builds that were uploaded to it within the period.' : '';
    return {
      source,
      builds,
      report: null,
      notes: [`There is no build${args.app_id ? ` of ${args.app_id}` : ''} in ${origin}.${hint}`, ...notes],
    };
  },
});

function fromSentry(
  { build_ids, project, app_id, period, limit }: Arguments,
  { sentry, signal }: Context,
): Promise<Build[]> {
  if (build_ids) return namedBuilds(sentry, build_ids, signal);
  // One more, so that the oldest has one to be compared with.
  return listedBuilds(sentry, { project, appId: app_id, period, wanted: limit + 1 }, signal);
}

function fromFolder(context: Context): ReturnType<typeof folderBuilds> {
  if (context.apkFolder) return folderBuilds(context.apkFolder, context);
  throw new Failure({
    code: 'NO_FOLDER',
    reason: 'No folder of APKs is set.',
    nextStep: "Ask the user to set apk_folder in this server's settings, or use the source sentry.",
    retrySafe: true,
  });
}
