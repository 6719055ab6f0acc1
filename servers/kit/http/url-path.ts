import { Failure } from '../failure.ts';

/** A template tag that keeps each value within one segment of a path. */
export function urlPath(parts: TemplateStringsArray, ...values: string[]): string {
  return String.raw({ raw: parts }, ...values.map(pathSegment));
}

export function pathSegment(value: string): string {
  // URL parsers resolve these even when they are percent-encoded.
  if (!['', '.', '..'].includes(value)) return encodeURIComponent(value.toWellFormed());
  throw new Failure({
    code: 'INVALID_ARGUMENTS',
    reason: `"${value}" cannot be part of a URL's path. Nothing was sent.`,
    nextStep: 'Give a real name or id.',
    retrySafe: true,
  });
}
