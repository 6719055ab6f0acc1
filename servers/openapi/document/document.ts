import { UserError } from '../../kit/errors.ts';
import { isObject, type Json, pointerKeys, stringOf, valueAt } from '../json.ts';
import { badDocument } from './parse.ts';
import { nameOf, type Sources } from './sources.ts';

const LONGEST_CHAIN = 50;

/** A part of the document that cannot be used, such as a `$ref` that leads nowhere. The message says why. */
export class Unusable extends Error {}

/** An OpenAPI document, with the files that it refers to. */
export class Document {
  readonly url: URL;
  root: Json = {};
  /** By URL. An `Unusable` stands for one that was not read. */
  readonly #files = new Map<string, unknown>();
  /** For each object with a `$ref`, the file that it names. */
  readonly #targets = new WeakMap<object, string>();
  readonly #anchors = new Map<string, Json>();

  private constructor(url: URL) {
    this.url = url;
  }

  static async load(sources: Sources): Promise<Document> {
    const document = new Document(sources.main);
    document.root = checkVersion(await sources.read(sources.main), nameOf(sources.main));
    const files = document.#files.set(sources.main.href, document.root);
    // A map's loop also visits what is added on the way.
    for (const [href, content] of files) {
      for (const other of document.#index(content, href))
        if (!files.has(other)) files.set(other, await readReferred(sources, new URL(other)));
    }
    return document;
  }

  get isVersion2(): boolean {
    return !('openapi' in this.root);
  }

  /** What one `$ref` points at, which may be another. */
  target(reference: Json): unknown {
    const href = this.#targets.get(reference) ?? '';
    const file = this.#files.get(href);
    if (file instanceof Unusable) throw file;
    const [, fragment = ''] = String(reference.$ref).split(/#(.*)/s);
    const found = /^[^/]/.test(fragment)
      ? this.#anchors.get(`${href}#${fragment}`)
      : valueAt(file, pointerKeys(fragment));
    if (found === undefined) throw new Unusable(`${reference.$ref} is not defined`);
    return found;
  }

  /** An object with its `$ref`, if it has one, replaced. What stands beside the `$ref` wins. */
  resolve(value: unknown, depth = 0): Json {
    if (!isObject(value)) return {};
    const { $ref, ...beside } = value;
    if (typeof $ref !== 'string') return value;
    if (depth > LONGEST_CHAIN) throw new Unusable(`${$ref} refers to itself`);
    return { ...this.resolve(this.target(value), depth + 1), ...beside };
  }

  /** Notes a file's references and anchors, and gives the files that it names. */
  #index(content: unknown, href: string): Set<string> {
    const named = new Set<string>();
    // A set, because YAML's aliases can make a loop.
    const nodes = new Set([content]);
    for (const node of nodes) {
      if (typeof node !== 'object' || node === null) continue;
      const { $ref, $anchor } = node as Json;
      if (typeof $anchor === 'string') this.#anchors.set(`${href}#${$anchor}`, node as Json);
      const target = typeof $ref === 'string' && fileOf($ref, href);
      if (target) this.#targets.set(node, target);
      if (target) named.add(target);
      for (const child of Object.values(node)) if (typeof child === 'object') nodes.add(child);
    }
    return named;
  }
}

function fileOf(reference: string, base: string): string | undefined {
  const [address] = reference.split('#');
  return address ? URL.parse(address, base)?.href : base;
}

async function readReferred(sources: Sources, url: URL): Promise<unknown> {
  try {
    const refusal = await sources.refusal(url);
    return refusal ? new Unusable(`${nameOf(url)} was not read, because ${refusal}`) : await sources.read(url);
  } catch (error) {
    return new Unusable(error instanceof UserError ? error.reason.replace(/\.$/, '') : `${url} cannot be read`);
  }
}

function checkVersion(root: unknown, source: string): Json {
  const version = isObject(root) ? stringOf(root.openapi ?? root.swagger) : '';
  if (isObject(root) && /^[23](?:\.|$)/.test(version)) return root;
  const what = version ? `is of version ${version}` : 'has no "openapi" or "swagger" field';
  throw badDocument(`${source} ${what}.`, 'Give an OpenAPI 2.0, 3.0 or 3.1 document.');
}
