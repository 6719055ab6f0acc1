import { z } from 'zod';
import { messageOf } from '../../kit/errors.ts';
import { WrittenReport } from '../../kit/reports.ts';
import type { Context } from '../sentry.ts';
import { type Content, Markup, markup } from './markup.ts';

const STYLE = new Markup(`
:root { color-scheme: light dark; --muted: light-dark(#5b6170, #a0a6b4); --line: light-dark(#e2e4ea, #31343d); }
body { margin: 0 auto; padding: 24px; max-width: 880px; font: 14px/1.5 system-ui, sans-serif;
  color: light-dark(#1a1c22, #e9eaee); background: light-dark(#fff, #191a1f); overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 22px; }
h2 { margin: 28px 0 8px; font-size: 15px; }
p, dt, th { margin: 4px 0; color: var(--muted); }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 12px; margin: 20px 0; }
dl div { padding: 8px 10px 10px; border: 1px solid var(--line); border-radius: 8px; }
dt { font-size: 12px; }
dd { margin: 0; font-size: 20px; font-weight: 600; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 0 6px 16px; border-bottom: 1px solid var(--line); text-align: right; }
th { font-size: 12px; font-weight: 500; overflow-wrap: normal; }
td { white-space: nowrap; }
th:first-child, td:first-child { padding-left: 0; text-align: left; white-space: normal; }
svg { width: 100%; margin-top: 6px; overflow: visible; }
svg text { font-size: 12px; fill: var(--muted); }
svg line { stroke: var(--line); }
svg path { fill: none; stroke: currentColor; stroke-width: 2; stroke-linejoin: round; }
svg circle { fill: currentColor; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; font-size: 12px; }
.legend b { margin-right: 5px; }
.s0 { color: light-dark(#2563eb, #6ea0ff); } .s1 { color: light-dark(#d9620a, #ffa04d); }
.s2 { color: light-dark(#0b8f6a, #3fd0a4); } .s3 { color: light-dark(#b03ac0, #e08bf0); }
.s4 { color: light-dark(#a38600, #e6cf4a); } .s5 { color: light-dark(#d12d4e, #ff7d95); }
.s6 { color: light-dark(#0e8fb0, #5fd3f0); } .s7 { color: light-dark(#7a5230, #c9a581); }
.context { color: var(--muted); } .context path { stroke-dasharray: 5 4; }
`);

export const reportFields = { report: WrittenReport.nullable(), notes: z.array(z.string()) };

export interface Page {
  kind: string;
  title: string;
  subtitle: string;
  figures: [label: string, value: string][];
  body: Content;
}

/** A report that cannot be saved costs only itself, not the data. */
export function saveReport(page: Page, notes: string[], context: Context): z.output<z.ZodObject<typeof reportFields>> {
  try {
    return { report: context.reports.write({ ...page, html: htmlOf(page, notes) }, context), notes };
  } catch (error) {
    return { report: null, notes: [...notes, `The report was not saved: ${messageOf(error)}`] };
  }
}

export function table(title: string, headings: string[], rows: string[][]): Markup {
  const head = headings.map((heading) => markup`<th scope="col">${heading}</th>`);
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`);
  return markup`<h2>${title}</h2>\n<table><thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table>\n`;
}

/** A dash for what is unknown. */
export function figure(value: number | null, unit = '', options: Intl.NumberFormatOptions = {}): string {
  return value === null ? '–' : `${value.toLocaleString('en', options)}${unit}`;
}

function htmlOf({ title, subtitle, figures, body }: Page, notes: string[]): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body><main>
<h1>${title}</h1>
<p>${subtitle}</p>
<dl>${figures.map(([label, value]) => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>
${notes.map((note) => markup`<p>${note}</p>\n`)}${body}
</main></body>
</html>
`.text;
}
