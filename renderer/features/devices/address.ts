export function addressOf({ host, port }: { host: string; port: number }): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** The device's own page. */
export function pathOf({ kind, id }: { kind: string; id: string }): string {
  return `/devices/${kind}/${encodeURIComponent(id)}`;
}
