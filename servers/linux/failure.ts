import { Failure } from '../kit/failure.ts';

const LONGEST_QUOTE = 400;

/** Every tool only reads, so a retry is always safe. */
export function failure(code: string, reason: string, nextStep: string): Failure {
  return new Failure({ code, reason, nextStep, retrySafe: true });
}

/** What a program wrote to stderr, as one short sentence. */
export function quoted(stderr: string): string {
  const line = stderr.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return (line.slice(0, LONGEST_QUOTE) || 'It gave no reason').replace(/\.?$/, '.');
}
