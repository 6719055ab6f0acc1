import { type Markup, markup } from './markup.ts';

const [WIDTH, HEIGHT] = [840, 220];
const [LEFT, RIGHT, TOP, BOTTOM] = [72, 800, 10, 192];
const MOST_LABELS = 7;
const LONGEST_LABEL = 16;
const MOST_DOTS = 100;
const COLOURS = 8;

export interface Series {
  name: string;
  /** A null is a gap in the line. */
  values: (number | null)[];
  /** Drawn in grey, as the background to the others. */
  isContext?: boolean;
}

interface Chart {
  title: string;
  labels: string[];
  /** The first is drawn on top. */
  series: Series[];
  format(value: number): string;
  /** The least step between the lines of the grid. */
  leastStep: number;
  from?: number;
  atMost?: number;
}

/** Plain SVG, so that it needs no script. Gives nothing when there is nothing to draw. */
export function lineChart(chart: Chart): Markup | undefined {
  const { title, labels, series, format } = chart;
  const known = series.flatMap(({ values }) => values.filter((value) => value !== null));
  if (known.length === 0) return undefined;
  const ticks = ticksFor(known, chart);
  const [low = 0, high = 1] = [ticks[0], ticks.at(-1)];
  const x = (index: number): number =>
    Math.round(LEFT + (RIGHT - LEFT) * (labels.length > 1 ? index / (labels.length - 1) : 0.5));
  const y = (value: number): number => Math.round(BOTTOM - ((BOTTOM - TOP) * (value - low)) / (high - low));
  const classOf = ({ isContext }: Series, index: number): string => (isContext ? 'context' : `s${index % COLOURS}`);

  const grid = ticks.map(
    (tick) =>
      markup`<line x1="${LEFT}" x2="${RIGHT}" y1="${y(tick)}" y2="${y(tick)}"/><text x="${LEFT - 8}" y="${y(tick) + 4}" text-anchor="end">${format(tick)}</text>`,
  );
  const every = Math.ceil(labels.length / MOST_LABELS);
  const axis = labels.map((label, index) => {
    const short = label.length > LONGEST_LABEL ? `…${label.slice(1 - LONGEST_LABEL).toWellFormed()}` : label;
    return index % every === 0 && markup`<text x="${x(index)}" y="${HEIGHT - 8}" text-anchor="middle">${short}</text>`;
  });
  const lines = series.map((each, number) => {
    const isGap = (index: number): boolean => (each.values[index] ?? null) === null;
    const path = each.values.map((value, index) =>
      value === null ? '' : `${isGap(index - 1) ? 'M' : 'L'}${x(index)} ${y(value)}`,
    );
    const dots = each.values.map(
      (value, index) =>
        value !== null &&
        (labels.length <= MOST_DOTS || (isGap(index - 1) && isGap(index + 1))) &&
        markup`<circle cx="${x(index)}" cy="${y(value)}" r="3"><title>${each.name}, ${labels[index]}: ${format(value)}</title></circle>`,
    );
    return markup`<g class="${classOf(each, number)}"><path d="${path}"/>${dots}</g>\n`;
  });
  const legend = series.map(
    (each, number) => markup`<span><b class="${classOf(each, number)}">●</b>${each.name}</span>`,
  );
  return markup`<h2>${title}</h2>
${series.length > 1 && markup`<div class="legend">${legend}</div>`}
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}">${grid}${axis}
${lines.toReversed()}</svg>
`;
}

/** Round values that span the data. */
function ticksFor(values: number[], { leastStep, from, atMost = Number.POSITIVE_INFINITY }: Chart): number[] {
  const [least, most] = [from ?? Math.min(...values), Math.max(...values)];
  const rough = Math.max((most - least) / 4, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const [first, last] = [Math.floor(least / step + 1e-9), Math.ceil(most / step - 1e-9)];
  // A flat line gets a step of room: above it, unless it is at the top already.
  const start = first === last && most >= atMost ? first - 1 : first;
  return Array.from({ length: Math.max(last - start, 1) + 1 }, (_, index) => (start + index) * step);
}
