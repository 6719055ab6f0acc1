import { statSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { messageOf, UserError } from '../kit/errors.ts';
import { readText } from '../kit/files/json-file.ts';
import type { Resource } from '../kit/resources.ts';

const MOST_BYTES = 2 * 2 ** 20;
const DELIMITERS = [',', ';', '\t', '|'];

type Rows = string[][];

/** Read afresh each time, and given as plain comma-separated text however it was saved. */
export function dataDictionary(path: string): Resource {
  return {
    uri: 'docs://data-dictionary',
    name: 'Data dictionary',
    description: "The user's own description of their Splunk data: sources, indexes, source types and owners.",
    mimeType: 'text/csv',
    read() {
      const bad = (what: string, nextStep: string): UserError =>
        new UserError('BAD_DICTIONARY', `The data dictionary ${path} ${what}.`, nextStep);
      if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > MOST_BYTES)
        throw bad('is over the limit of 2 MiB', 'Shorten it.');
      const text = readText(path);
      if (text === undefined)
        throw bad('does not exist', "Put it back, or change data_dictionary in this server's settings.");
      if (text.includes('\0')) throw bad('is not text', 'Save it as CSV.');
      let rows: Rows;
      try {
        rows = readTable(text);
      } catch (error) {
        throw bad(`is not valid CSV: ${messageOf(error)}`, 'Correct it, or save it again from a spreadsheet.');
      }
      if (rows.length === 0) throw bad('is empty', 'Give it a header, and a row for each source of data.');
      return stringify(rows);
    },
  };
}

function readTable(text: string): Rows {
  // Excel's way to name the delimiter.
  const [hint = '', named] = /^"?sep=(.)"?[,;\t]*[\r\n]+/i.exec(text) ?? [];
  const body = text.slice(hint.length).replace(/\r\n?/g, '\n');
  const rows = readRows(body, named ?? likeliestDelimiter(body));
  const width = rows.reduce((widest, row) => Math.max(widest, row.findLastIndex(Boolean) + 1), 0);
  return rows.map((row) => Array.from({ length: width }, (_, column) => row[column] ?? ''));
}

function readRows(text: string, delimiter: string): Rows {
  const rows: Rows = parse(text, { delimiter, relax_column_count: true, relax_quotes: true, ltrim: true });
  return rows.map((row) => row.map((cell) => cell.trim())).filter((row) => row.some(Boolean));
}

/** The one that splits the most lines into the same number of cells. A title above the header does not sway that. */
function likeliestDelimiter(text: string): string {
  const lines = text.replace(/"[^"]*"/g, '').split('\n');
  const score = (delimiter: string): number => {
    const byWidth = Map.groupBy(lines, (line) => line.split(delimiter).length);
    byWidth.delete(1);
    return Math.max(0, ...[...byWidth].map(([width, alike]) => alike.length + 1 - 1 / width));
  };
  return DELIMITERS.toSorted((a, b) => score(b) - score(a))[0] ?? ',';
}
