import type { SnippetServer } from './read-server.ts';

const FALLBACK = 'server';
const RUNNER =
  /^(?:npx|bunx?|pnpm|yarn|npm|node|deno|uvx?|pipx|python[\d.]*|py|docker|podman|java|cmd|run|exec|dlx|tool)$/i;
const OPTION_WITH_VALUE = /^(?:-[evp]|--(?:env|env-file|volume|mount|name|network|from|with|python|directory))$/;
const SAYS_NOTHING = /^(?:mcp|server|index|main|cli|dist|build|src|bin|api|www|c|)$/i;

/** A name for an entry that came without one, from its host, package or program. */
export function suggestName(server: SnippetServer): string {
  if (server.type === 'url') {
    const labels = URL.parse(server.url)?.hostname.split('.') ?? [];
    return labels.find((label) => /^[a-z]/.test(label) && !SAYS_NOTHING.test(label)) ?? FALLBACK;
  }
  const words = [server.command, ...server.args];
  const subject = words.find(
    (word, index) =>
      !/^(?:-|\/c$)/i.test(word) &&
      !OPTION_WITH_VALUE.test(words[index - 1] ?? '') &&
      !RUNNER.test(partsOf(word).at(-1) ?? ''),
  );
  return partsOf(subject ?? '').findLast((part) => /^\w[\w .-]*$/.test(part) && !SAYS_NOTHING.test(part)) ?? FALLBACK;
}

/** The steps of a path or package name, without scope marks, versions and file endings. */
function partsOf(word: string): string[] {
  return word
    .split(/[\\/]/)
    .map((part) => part.replace(/^@/, '').replace(/[@:=].*|\.(?:[cm]?[jt]s|py|jar|exe|cmd|bat|sh)$/i, ''));
}
