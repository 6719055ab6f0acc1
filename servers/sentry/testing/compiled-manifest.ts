const words = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
const halves = (...values: number[]): Buffer => Buffer.from(Uint16Array.from(values).buffer);

function chunk(type: number, headerSize: number, ...body: Buffer[]): Buffer {
  const rest = Buffer.concat(body);
  return Buffer.concat([halves(type, headerSize), words(8 + rest.length), rest]);
}

/** A compiled AndroidManifest.xml that holds only its root element. */
export function compiledManifest(attributes: Record<string, string | number>, encoding: 'utf8' | 'utf16le'): Buffer {
  const strings = ['manifest', ...Object.entries(attributes).flat().map(String)];
  const encoded = strings.map((text) => {
    const bytes = Buffer.from(text, encoding);
    const lengths = encoding === 'utf8' ? Buffer.from([text.length, bytes.length]) : halves(text.length);
    return Buffer.concat([lengths, bytes, halves(0)]);
  });
  const offsets = encoded.map((_, index) => Buffer.concat(encoded.slice(0, index)).length);
  const header = words(strings.length, 0, encoding === 'utf8' ? 0x100 : 0, 28 + 4 * strings.length, 0);
  const values = Object.values(attributes).map((value, n) =>
    typeof value === 'number'
      ? words(-1, 1 + 2 * n, -1, 0x10000008, value)
      : words(-1, 1 + 2 * n, -1, 0x03000008, 2 + 2 * n),
  );
  const element = chunk(0x102, 16, words(1, -1, -1, 0), halves(20, 20, values.length, 0, 0, 0), ...values);
  return chunk(3, 8, chunk(1, 28, header, words(...offsets), ...encoded), chunk(0x180, 8, words(0)), element);
}
