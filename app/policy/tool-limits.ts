/** How many tools a client is known to take. Cursor's figure was reported in 2025, and may have grown. */
const TOOL_LIMITS = new Map([
  ['cursor', 40],
  ['windsurf', 100],
  ['vscode', 128],
  ['gemini', 512],
]);

export function toolLimitWarning(client: string, offered: () => number): string | undefined {
  const limit = TOOL_LIMITS.get(client);
  if (!limit || offered() <= limit) return undefined;
  return `The client "${client}" is offered ${offered()} tools, and is known to take only ${limit}. Switch some off, or put it in search mode.`;
}
