import { printParseErrorCode, visit } from 'jsonc-parser';
import { ConfigTextError, lineNumber } from '../editors/text.ts';

/** The parser recurses, so deeper text would overflow the stack. */
const MAX_DEPTH = 1000;

export const TOLERANT = { allowTrailingComma: true, allowEmptyContent: true };

const CAUSES: Record<ReturnType<typeof printParseErrorCode>, string> = {
  InvalidSymbol: 'this is not JSON (names and text need straight double quotes)',
  InvalidNumberFormat: 'a number is malformed',
  PropertyNameExpected: 'a name in double quotes is missing',
  ValueExpected: 'a value is missing',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing before this point',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'there is more text after the end of the JSON',
  InvalidCommentToken: 'a comment is malformed',
  UnexpectedEndOfComment: 'a comment is never closed',
  UnexpectedEndOfString: 'a closing quote is missing',
  UnexpectedEndOfNumber: 'a number is cut off',
  InvalidUnicode: 'a \\u lacks its four digits (write each backslash of a path as \\\\)',
  InvalidEscapeCharacter: 'a backslash starts no valid escape (write each backslash of a path as \\\\)',
  InvalidCharacter: 'a tab or other control character stands inside quotes',
  '<unknown ParseErrorCode>': 'this is not JSON',
};

export class JsoncError extends ConfigTextError {
  constructor(text: string, offset: number, cause: string) {
    super(lineNumber(text, offset), cause);
    this.name = 'JsoncError';
  }
}

/** Throws at the first fault. Comments, trailing commas and blank text are none. */
export function checkSyntax(text: string): void {
  let depth = 0;
  const enter = (offset: number): void => {
    if (++depth > MAX_DEPTH) throw new JsoncError(text, offset, `values are nested more than ${MAX_DEPTH} deep`);
  };
  const leave = (): void => {
    depth--;
  };
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onError(code, offset) {
        throw new JsoncError(text, offset, causeAt(text, offset) ?? CAUSES[printParseErrorCode(code)]);
      },
    },
    TOLERANT,
  );
}

/** What pasting from a web page leaves behind, which the parser can only call an invalid symbol. */
function causeAt(text: string, offset: number): string | undefined {
  if (text.startsWith('```', offset)) return 'a Markdown code fence (```) is not part of JSON';
  const isInvisible = /[\s\p{Cc}\p{Cf}]/u.test(text.charAt(offset));
  return isInvisible ? 'an invisible character, such as a no-break space, stands outside quotes' : undefined;
}

export function isStrictJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export function hasTrailingComma(text: string): boolean {
  let found = false;
  visit(text, { onError: () => (found = true) }, { allowEmptyContent: true });
  return found;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
