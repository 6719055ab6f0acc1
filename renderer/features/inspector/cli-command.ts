import type { McpRequest } from './requests.ts';

/** Linux takes at most 128 KB in one argument. */
const LONGEST_ARGUMENT = 30_000;

/** The command that makes the same request: for PowerShell on Windows, and for sh, bash, zsh and fish elsewhere. */
export function cliCommand({ method, params }: McpRequest, platform: string): string {
  const isCall = method === 'tools/call' && !params.task;
  // The hub gives out only names that need no quoting.
  const command = isCall ? `patchbay call ${params.name} --arguments` : `patchbay request ${method}`;
  const json = JSON.stringify(isCall ? params.arguments : params);
  if (isCall && json === '{}') return `patchbay call ${params.name}`;
  // PowerShell drops double quotes from a program's arguments, and may pipe only ASCII.
  if (platform === 'win32') return `${quoted(json, /['\u007f-\uffff]/g)} | ${command} -`;
  const argument = quoted(json, /['\p{C}\p{Zl}\p{Zp}]/gu);
  return argument.length > LONGEST_ARGUMENT ? `printf %s ${argument} | ${command} -` : `${command} ${argument}`;
}

/** Shells disagree on how to escape inside single quotes, so JSON's own escapes stand in for whatever would need it. */
function quoted(json: string, unsafe: RegExp): string {
  return `'${json.replaceAll('\\\\', '\\u005c').replace(unsafe, escaped)}'`;
}

function escaped(character: string): string {
  return character.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
