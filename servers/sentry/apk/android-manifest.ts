const STRING_POOL = 0x0001;
const START_ELEMENT = 0x0102;
const UTF8_FLAG = 0x100;
const VALUE_TYPES = { string: 0x03, decimal: 0x10, hexadecimal: 0x11 };

/**
 * The text and whole-number attributes of the root element of a compiled AndroidManifest.xml, such as `package` and
 * `versionCode`. Gives none for a file that is damaged.
 */
export function manifestAttributes(file: Buffer): Map<string, string> {
  try {
    let pool: Buffer | undefined;
    // After the file's own header come chunks, each starting with its type, its header's size and its whole size.
    for (let at = 8; ; at += Math.max(8, file.readUInt32LE(at + 4))) {
      const type = file.readUInt16LE(at);
      if (type === STRING_POOL) pool = file.subarray(at);
      if (type === START_ELEMENT && pool) return attributesOf(file.subarray(at + file.readUInt16LE(at + 2)), pool);
    }
  } catch {
    return new Map();
  }
}

function attributesOf(element: Buffer, pool: Buffer): Map<string, string> {
  const [start, size, count] = [element.readUInt16LE(8), element.readUInt16LE(10), element.readUInt16LE(12)];
  const attributes = new Map<string, string>();
  for (let index = 0; index < Math.min(count, 100); index++) {
    const at = start + index * size;
    const name = stringAt(pool, element.readUInt32LE(at + 4));
    const [type, data] = [element.readUInt8(at + 15), element.readUInt32LE(at + 16)];
    if (type === VALUE_TYPES.string) attributes.set(name, stringAt(pool, data));
    if (type === VALUE_TYPES.decimal || type === VALUE_TYPES.hexadecimal) attributes.set(name, String(data));
  }
  return attributes;
}

function stringAt(pool: Buffer, index: number): string {
  let at = pool.readUInt32LE(20) + pool.readUInt32LE(pool.readUInt16LE(2) + index * 4);
  if (!(pool.readUInt32LE(16) & UTF8_FLAG)) return pool.toString('utf16le', at + 2, at + 2 + pool.readUInt16LE(at) * 2);
  // Its length in characters and then in bytes, each of which takes two bytes when its top bit is set.
  const readLength = (): number => {
    const first = pool.readUInt8(at++);
    return first & 0x80 ? ((first & 0x7f) << 8) | pool.readUInt8(at++) : first;
  };
  readLength();
  const length = readLength();
  return pool.toString('utf8', at, at + length);
}
