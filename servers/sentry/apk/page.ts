import { lineChart } from '../report/chart.ts';
import type { Content } from '../report/markup.ts';
import { figure, type Page, table } from '../report/page.ts';
import { type ComparedBuild, lineOf, Parts } from './build.ts';

const SIGNED = { signDisplay: 'exceptZero' } as const;

/** Takes builds newest first. */
export function sizePage(builds: ComparedBuild[], origin: string): Page {
  const lines = Map.groupBy(builds, lineOf);
  const latest = builds.find(({ download_bytes }) => download_bytes !== null);
  const apps = [...new Set(builds.flatMap(({ app_id }) => app_id ?? []))];
  return {
    kind: 'apk-history',
    title: `App size: ${apps.length === 1 ? apps[0] : `${apps.length} apps`}`,
    subtitle: `From ${origin}. 1 MB is 1,000,000 bytes.`,
    figures: [
      ['Builds', figure(builds.length)],
      ['Latest with a size', latest ? labelOf(latest) : '–'],
      ['Its download size', size(latest?.download_bytes ?? null)],
      ['Its change', size(latest?.change_bytes ?? null, SIGNED)],
    ],
    body: [...lines].map(([line, own]) => sections(own, lines.size > 1 ? `: ${line}` : '')),
  };
}

function sections(builds: ComparedBuild[], suffix: string): Content {
  const inOrder = builds.toReversed();
  const chart = (title: string, readers: [string, (build: ComparedBuild) => number | null][], from?: number): Content =>
    lineChart({
      title: title + suffix,
      labels: inOrder.map(labelOf),
      series: readers.map(([name, read]) => ({ name, values: inOrder.map(read) })),
      format: size,
      leastStep: 10_000,
      from,
    });
  const hasInstall = builds.some(({ install_bytes }) => install_bytes !== null);
  const rows = builds.map((build) => [
    `${labelOf(build)}${build.parts_bytes && build.version ? `, ${build.id}` : ''}${build.problem ? `. ${build.problem}` : ''}`,
    build.date?.slice(0, 10) ?? '–',
    size(build.download_bytes),
    build.change_bytes === null
      ? '–'
      : `${size(build.change_bytes, SIGNED)} (${figure(build.change_percent, '%', SIGNED)})`,
    ...(hasInstall ? [size(build.install_bytes)] : []),
  ]);
  return [
    chart('Download size', [['Download', (build) => build.download_bytes]]),
    chart('Install size', [['Install', (build) => build.install_bytes]]),
    chart(
      'Parts, compressed',
      Parts.keyof().options.map((part) => [part.replace('_', ' '), (build) => build.parts_bytes?.[part] ?? null]),
      0,
    ),
    table(`Builds${suffix}`, ['Build', 'Date', 'Download', 'Change', ...(hasInstall ? ['Install'] : [])], rows),
  ];
}

function labelOf({ version, build_number: number, id }: ComparedBuild): string {
  return version ? `${version}${number ? ` (${number})` : ''}` : id;
}

function size(bytes: number | null, options: Intl.NumberFormatOptions = {}): string {
  const [unit, scale] = Math.abs(bytes ?? 0) < 1e6 ? [' kB', 1e3] : [' MB', 1e6];
  return figure(bytes && bytes / scale, unit, { maximumFractionDigits: 2, ...options });
}
