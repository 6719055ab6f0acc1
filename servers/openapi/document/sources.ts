import { readFile, realpath, stat } from 'node:fs/promises';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { systemCode } from '../../kit/errors.ts';
import { decodeText } from '../../kit/files/decode-text.ts';
import { HttpClient } from '../../kit/http/client.ts';
import { credentialsOf } from '../credentials.ts';
import { isWebAddress, type Settings } from '../manifest.ts';
import { badDocument, parseText } from './parse.ts';

const MOST_MIB = 32;
const MOST_FILES = 2000;
const CHECK_DOCUMENT = "Check document in this server's settings.";

/** Reads the document, and those of the files that it refers to that may be read. */
export class Sources {
  readonly main: URL;
  readonly #settings: Settings;
  #bytesLeft = MOST_MIB * 2 ** 20;
  #filesLeft = MOST_FILES;

  constructor(settings: Settings) {
    this.main = isWebAddress(settings.document) ? new URL(settings.document) : pathToFileURL(settings.document);
    this.main.hash = '';
    this.#settings = settings;
  }

  async read(url: URL): Promise<unknown> {
    if (this.#filesLeft-- === 0) throw badDocument(`The document is in over ${MOST_FILES} files, which is the limit.`);
    const bytes = url.protocol === 'file:' ? await this.#readFile(fileURLToPath(url)) : await this.#download(url);
    if (!bytes) throw badDocument(`The document is over the limit of ${MOST_MIB} MiB.`, 'Use a part of it.');
    this.#bytesLeft -= bytes.length;
    return parseText(decodeText(bytes, nameOf(url)), nameOf(url));
  }

  /** Why a reference may not be followed. Unasked, only files in and below a local document's folder are. */
  async refusal(url: URL): Promise<string | undefined> {
    const isLocal = url.protocol === 'file:' && !url.host && this.main.protocol === 'file:';
    if (!isLocal && !isWebAddress(url.href)) return 'it is not a web address';
    if (this.#settings.follow_references || (isLocal && (await this.#isInFolder(url)))) return undefined;
    return 'follow_references is off';
  }

  async #isInFolder(url: URL): Promise<boolean> {
    const real = (path: string): Promise<string> => realpath(path).catch(() => path);
    const way = relative(await real(dirname(fileURLToPath(this.main))), await real(fileURLToPath(url)));
    return way.split(sep)[0] !== '..' && !isAbsolute(way);
  }

  async #readFile(path: string): Promise<Buffer | undefined> {
    const unreadable = (error: unknown): never => {
      throw badDocument(`${path} cannot be read (${systemCode(error)}).`, CHECK_DOCUMENT);
    };
    const stats = await stat(path).catch(unreadable);
    if (!stats.isFile()) throw badDocument(`${path} is not a file.`, CHECK_DOCUMENT);
    return stats.size > this.#bytesLeft ? undefined : readFile(path).catch(unreadable);
  }

  async #download(url: URL): Promise<Buffer | undefined> {
    const settings = this.#settings;
    const isHome = url.origin === new URL(settings.base_url ?? this.main).origin;
    const client = new HttpClient({
      service: `The document's host, ${url.host},`,
      baseUrl: url.href,
      // A document is often kept on a public host, which must not see the API's secret.
      credentials: isHome && settings.base_url ? credentialsOf(settings) : undefined,
      trust: isHome ? settings : undefined,
      followElsewhere: true,
      advice: {
        NOT_FOUND: CHECK_DOCUMENT,
        HTML_REPLY: CHECK_DOCUMENT,
        BAD_TOKEN: 'The secret is sent for the document only if base_url is on the same host. Or save it as a file.',
      },
    });
    const headers = { accept: 'application/json, application/yaml, */*;q=0.5' };
    const { bytes, truncated } = await client.send({ path: '', headers, maxBytes: this.#bytesLeft, truncate: true });
    return truncated ? undefined : bytes;
  }
}

/** Without the query, which may hold a key. */
export function nameOf(url: URL): string {
  return url.protocol === 'file:' && !url.host ? fileURLToPath(url) : `${url.protocol}//${url.host}${url.pathname}`;
}
