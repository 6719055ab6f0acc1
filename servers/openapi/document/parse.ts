import { type ParseError, parse as parseJsonc } from 'jsonc-parser';
import { parseDocument } from 'yaml';
import { messageOf, UserError } from '../../kit/errors.ts';

const MOST_ALIASES = 100_000;

export function badDocument(reason: string, nextStep = 'Correct the document, then restart the server.'): UserError {
  return new UserError('BAD_DOCUMENT', reason, nextStep);
}

/** Reads JSON or YAML by what the text is, since names and content types mislead. */
export function parseText(text: string, source: string): unknown {
  const start = text.trimStart();
  if (!start) throw badDocument(`${source} is empty.`);
  if (start.startsWith('<'))
    throw badDocument(`${source} is a web page.`, 'Give the JSON or YAML that the page shows, such as /openapi.json.');
  return /^(?:[{[]|\/[/*])/.test(start) ? parseJson(text, source) : parseYaml(text, source);
}

function parseJson(text: string, source: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The slower parser takes comments and trailing commas, and knows where a fault is.
    const errors: ParseError[] = [];
    const value: unknown = parseJsonc(text, errors, { allowTrailingComma: true });
    if (!errors[0]) return value;
    throw badDocument(`${source}, line ${text.slice(0, errors[0].offset).split('\n').length}, is not valid JSON.`);
  }
}

function parseYaml(text: string, source: string): unknown {
  const document = parseDocument(text.replace(/\r\n?/g, '\n'), { merge: true, uniqueKeys: false, logLevel: 'silent' });
  try {
    if (document.errors[0]) throw document.errors[0];
    return document.toJS({ maxAliasCount: MOST_ALIASES });
  } catch (error) {
    throw badDocument(`${source} is not valid YAML: ${messageOf(error).replace(/:?\n.*/s, '')}.`);
  }
}
