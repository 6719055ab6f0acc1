/** The start of a server's text, in whole words, since half a token would no longer be known to the mask. */
export function excerpt(text: string, length: number): string {
  if (text.length <= length) return text;
  const words = text.slice(0, length + 1).split(/(?=\s)/);
  return `${words.slice(0, -1).join('')}…`;
}
