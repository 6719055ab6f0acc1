import type { Style } from '../document/endpoint.ts';
import { isObject, type Json } from '../json.ts';

type Encode = (text: string) => string;

const percentEncode: Encode = (text) => encodeURIComponent(text.toWellFormed());

/** Still encodes what would end a value or change its meaning. */
const keepReserved: Encode = (text) => percentEncode(text).replace(/%(?:2F|3A|3F|40|24|2C|5B|5D)/g, decodeURIComponent);

export function hasFields(value: unknown): value is Json {
  return isObject(value) && !JSON.isRawJSON(value);
}

/** No style says how to write what is nested, so that becomes JSON. */
export function scalar(value: unknown): string {
  return typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value);
}

/** The `name=value` pairs of a query, a cookie or a form, already encoded. */
export function pairs(name: string, value: unknown, style: Style): string[] {
  const encode = style.allowReserved ? keepReserved : percentEncode;
  if (style.style === 'deepObject') return deepPairs(name, value, encode);
  const items = itemsOf(value, style.explode, encode);
  if (style.explode && hasFields(value)) return items;
  const values = style.explode || items.length === 0 ? items : [items.join(delimiterOf(style))];
  return values.map((each) => `${percentEncode(name)}=${each}`);
}

/** What stands for a parameter in a path. */
export function pathText(name: string, value: unknown, style: Style): string {
  if (style.style === 'matrix')
    return pairs(name, value, style)
      .map((pair) => `;${pair.replace(/=$/, '')}`)
      .join('');
  const items = itemsOf(value, style.explode, percentEncode);
  return style.style === 'label' ? `.${items.join(style.explode ? '.' : ',')}` : items.join(delimiterOf(style));
}

export function headerText(value: unknown, { explode, delimiter }: Style): string {
  return itemsOf(value, explode, String).join(delimiter);
}

function itemsOf(value: unknown, explode: boolean, encode: Encode): string[] {
  if (!hasFields(value)) return (Array.isArray(value) ? value : [value]).map((item) => encode(scalar(item)));
  const entries = Object.entries(value).map(([key, each]) => [encode(key), encode(scalar(each))]);
  return explode ? entries.map((entry) => entry.join('=')) : entries.flat();
}

function delimiterOf({ delimiter }: Style): string {
  return delimiter === ',' ? delimiter : percentEncode(delimiter);
}

function deepPairs(name: string, value: unknown, encode: Encode): string[] {
  if (!hasFields(value) && !Array.isArray(value)) return [`${percentEncode(name)}=${encode(scalar(value))}`];
  return Object.entries(value).flatMap(([key, each]) => deepPairs(`${name}[${key}]`, each, encode));
}
