import { UserError } from '../errors.ts';

/** Reads text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. `source` names it in errors. */
export function decodeText(bytes: Uint8Array, source: string): string {
  const encoding = detectEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Guessing a code page would corrupt the text when it is written back.
    const line = new TextDecoder(encoding).decode(bytes).split('\uFFFD')[0]?.split('\n').length;
    throw new UserError(
      'BAD_ENCODING',
      `${source}, line ${line}: the text is not valid ${encoding.toUpperCase()}.`,
      'Save the file as UTF-8 and try again.',
    );
  }
}

function detectEncoding([first, second]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  // Config files start with an ASCII character, so a zero byte gives away UTF-16 that has no mark.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}
