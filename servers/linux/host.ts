/** An entry of the `hosts` setting: `[user@]name[:port]`, where the name may be an alias from ssh's config. */
export interface Host {
  user?: string;
  name: string;
  port?: string;
}

// No part starts with "-" or holds what a shell would read, since a ProxyCommand may be given the name.
const ENTRY = /^(?:(\w[\w.@-]*)@)?(?:(\w[\w.-]*)|\[([\da-f:.]+)\])(?::(\d{1,5}))?$/i;

export function parseHost(entry: string): Host | undefined {
  const [, user, plain, inBrackets, port] = ENTRY.exec(entry) ?? [];
  const name = plain ?? inBrackets;
  return name && Number(port ?? 22) > 0 && Number(port ?? 22) < 65_536 ? { user, name, port } : undefined;
}
