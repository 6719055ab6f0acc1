/** The tools of a list that come from servers, without those that every hub has. */
export function fromServers<Tool extends { name: string }>(tools: Tool[]): Tool[] {
  return tools.filter(({ name }) => !name.startsWith('automation_'));
}
