import { type Body, styleOf } from '../document/endpoint.ts';
import { type Json, objectOf, stringOf } from '../json.ts';
import { hasFields, pairs, scalar } from './styles.ts';

const FILE_FIELDS = ['text', 'base64', 'filename', 'content_type'];

export async function encodeBody(body: Body, value: unknown): Promise<{ type: string; content: string | Uint8Array }> {
  const named = body.mediaType.includes('*') ? undefined : body.mediaType;
  switch (body.kind) {
    case 'json':
      return { type: named ?? 'application/json', content: JSON.stringify(value) };
    case 'text':
      return { type: named ?? 'text/plain', content: scalar(value) };
    case 'file': {
      const file = objectOf(value);
      return { type: stringOf(file.content_type) || (named ?? 'application/octet-stream'), content: bytesOf(file) };
    }
    case 'form': {
      const fields = Object.entries(objectOf(value));
      const encoded = fields.flatMap(([name, each]) =>
        pairs(name, each, styleOf(objectOf(body.encoding[name]), 'form')),
      );
      return { type: body.mediaType, content: encoded.join('&') };
    }
    case 'multipart': {
      const encoded = new Response(formData(objectOf(value), body.encoding));
      return { type: encoded.headers.get('content-type') ?? '', content: await encoded.bytes() };
    }
  }
}

function formData(fields: Json, encoding: Json): FormData {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    const { explode, delimiter } = styleOf(objectOf(encoding[name]), 'form');
    const items = [value].flat();
    for (const part of explode || items.some(isFile) ? items : [items.map(scalar).join(delimiter)]) {
      if (!isFile(part)) form.append(name, scalar(part));
      else
        form.append(
          name,
          new Blob([bytesOf(part)], { type: stringOf(part.content_type) }),
          stringOf(part.filename) || name,
        );
    }
  }
  return form;
}

function isFile(value: unknown): value is Json {
  if (!hasFields(value)) return false;
  return ('text' in value || 'base64' in value) && Object.keys(value).every((key) => FILE_FIELDS.includes(key));
}

function bytesOf({ text, base64 }: Json): Buffer<ArrayBuffer> {
  return base64 === undefined ? Buffer.from(stringOf(text)) : Buffer.from(stringOf(base64), 'base64');
}
