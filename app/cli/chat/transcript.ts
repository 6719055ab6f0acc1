import { styleText } from 'node:util';
import { type CallPart, callsOf, type Entry, type Reply, type Usage } from '../../assistant/conversation.ts';
import { count, printable } from '../output.ts';
import { describeContent } from '../request.ts';

const LONGEST_RESULT = 400;

/** Writes entries to the terminal as they grow. It may be shown the same entry any number of times. */
export class Transcript {
  readonly #streams: boolean;
  /** By the place of each reply. */
  readonly #written = new Map<number, { characters: number; begun: number; ended: number }>();
  #isMidLine = false;

  /** Unless it `streams`, the model's words are left for the caller to print, but for those that lead up to a call. */
  constructor(streams: boolean) {
    this.#streams = streams;
  }

  show(at: number, reply: Reply): void {
    const written = this.#written.get(at) ?? { characters: 0, begun: 0, ended: 0 };
    this.#written.set(at, written);
    const calls = callsOf(reply);
    const fresh = wordsOf(reply).slice(written.characters);
    if (fresh && (this.#streams || calls.length > 0)) {
      written.characters += fresh.length;
      if (this.#streams) this.#stream(fresh);
      else this.aside(fresh);
    }
    // Calls run in turn, so the first that has no result is the one in flight.
    for (const call of calls.slice(written.ended)) {
      if (written.begun === written.ended) {
        this.aside(describeCall(call));
        written.begun++;
      }
      if (!call.result) break;
      this.aside(describeResult(call, LONGEST_RESULT));
      written.ended++;
    }
  }

  /** For all that is not the answer. */
  aside(text: string): void {
    this.endLine();
    console.error(styleText('dim', printable(text), { stream: process.stderr }));
  }

  endLine(): void {
    if (this.#isMidLine) this.#stream('\n');
  }

  #stream(text: string): void {
    process.stdout.write(process.stdout.isTTY ? printable(text) : text);
    this.#isMidLine = !text.endsWith('\n');
  }
}

export function wordsOf({ parts }: Reply): string {
  return parts.flatMap((part) => (part.type === 'text' && part.text.trim() ? part.text : [])).join('\n\n');
}

export function describeUsage({ inputTokens, outputTokens }: Usage): string {
  return `${count(inputTokens, 'token')} in, ${outputTokens} out`;
}

export function describeEntry(entry: Entry): string {
  if (entry.type === 'notice') return `[${entry.reason} ${entry.nextStep}`.trimEnd().concat(']');
  if (entry.type === 'message')
    return [...entry.attachments.map(({ kind, name }) => `> [${kind} ${name}]`), `> ${entry.text}`].join('\n');
  const calls = callsOf(entry).flatMap((call) => [describeCall(call), describeResult(call, Infinity)]);
  return [wordsOf(entry), ...calls].filter(Boolean).join('\n');
}

/** As JSON, with each character that has no shape of its own spelled out. */
export function exactly(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(/[^\P{C}\n]|\p{Default_Ignorable_Code_Point}/gu, (character) =>
    character
      .split('')
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      .join(''),
  );
}

function describeCall({ tool, arguments: given }: CallPart): string {
  return `→ ${tool} ${exactly(given)}`;
}

function describeResult({ result, outcome }: CallPart, longest: number): string {
  if (!result) return '';
  const text = (describeContent(result.content) || JSON.stringify(result.structuredContent ?? {})).replace(/\s+/g, ' ');
  return `  ${outcome === 'ok' ? '✓' : '✗'} ${text.length > longest ? `${text.slice(0, longest).toWellFormed()}…` : text}`;
}
