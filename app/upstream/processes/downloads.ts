/** How long one download may go on in silence. A large image layer prints nothing until it is done. */
const PATIENCE_MS = 10 * 60_000;

const DOWNLOAD_LINES = [
  /^npm (?:http|info run) /,
  /^\s*(?:Download(?:ing|ed)|Building|Built) \S+(?:==\S+| \([\d.]+\w+\))?(?: \(.*\))?$/, // uv
  /^\w+: (?:Pulling|Waiting|Verifying Checksum|Download complete|Pull complete)/, // Docker
];

/** Without a terminal, npx says nothing while it downloads, unless it is given these. */
export const REPORT_DOWNLOADS = { npm_config_loglevel: 'http' };

/** Tells from a starting server's stderr whether its runner is still fetching it. */
export class Downloads {
  #lastAt = Number.NEGATIVE_INFINITY;

  notice(line: string): void {
    if (DOWNLOAD_LINES.some((pattern) => pattern.test(line))) this.#lastAt = performance.now();
  }

  get areUnderWay(): boolean {
    return performance.now() - this.#lastAt < PATIENCE_MS;
  }
}
