import { z } from 'zod';

const LONGEST_BODY = 0xffff;
const LONGEST_PAYLOAD = 16 * 1024 * 1024;

/** Written without a decimal point. Every other number gets one, since the robot refuses `0` where it wants a float. */
export class Integer {
  readonly value: number;

  constructor(value: number) {
    this.value = Math.round(value);
  }
}

export type Parameter = number | Integer | string | boolean | { [key: string]: Parameter };

const Header = z.object({
  status: z.enum(['OK', 'KO']),
  command: z.string(),
  message: z.string().default(''),
  list_ret_param: z.array(z.unknown()).default([]),
  payload_size: z.int().min(0).max(LONGEST_PAYLOAD).default(0),
});

export interface Reply {
  ok: boolean;
  command: string;
  message: string;
  values: unknown[];
  payload: Buffer;
}

/** One whole frame, to be sent in one write. A third key, or half a frame, hangs the robot's server until it restarts. */
export function encodeRequest(command: string, parameters: readonly Parameter[]): Buffer {
  const body = `{"command": ${literal(command)}, "param_list": [${parameters.map(literal).join(', ')}]}`;
  if (body.length > LONGEST_BODY) throw new RangeError(`A request is limited to ${LONGEST_BODY} bytes.`);
  const frame = Buffer.alloc(2 + body.length);
  frame.write(body, frame.writeUInt16LE(body.length), 'ascii');
  return frame;
}

/** The robot reads Python literals, and hangs up on `true`, `false` or `null`. */
function literal(value: Parameter): string {
  if (typeof value === 'boolean') return value ? '"TRUE"' : '"FALSE"';
  if (typeof value === 'string') {
    const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return JSON.stringify(value).replace(/[^ -~]/g, escaped);
  }
  if (value instanceof Integer) return finite(value.value);
  if (typeof value === 'number') return finite(value).replace(/^(-?\d+)(?=e|$)/, '$1.0');
  const fields = Object.entries(value).map(([key, field]) => `${literal(key)}: ${literal(field)}`);
  return `{${fields.join(', ')}}`;
}

function finite(value: number): string {
  if (Number.isFinite(value)) return String(value);
  throw new RangeError(`${value} cannot be sent to the robot.`);
}

/** Collects replies from a stream that may be cut anywhere. Throws on bytes that are not this protocol. */
export class ReplyReader {
  #bytes = Buffer.alloc(0);

  push(chunk: Buffer): Reply[] {
    this.#bytes = Buffer.concat([this.#bytes, chunk]);
    const replies: Reply[] = [];
    for (let reply = this.#next(); reply; reply = this.#next()) replies.push(reply);
    return replies;
  }

  #next(): Reply | undefined {
    const bytes = this.#bytes;
    if (bytes.length < 3) return undefined;
    if (bytes.toString('ascii', 2, 3) !== '{') throw new SyntaxError('A reply is not a JSON object.');
    const bodyEnd = 2 + bytes.readUInt16LE();
    if (bytes.length < bodyEnd) return undefined;
    const header = Header.parse(JSON.parse(bytes.toString('utf8', 2, bodyEnd)));
    // The prefix does not count the payload.
    const end = bodyEnd + header.payload_size;
    if (bytes.length < end) return undefined;
    this.#bytes = bytes.subarray(end);
    const { status, command, message, list_ret_param: values } = header;
    return { ok: status === 'OK', command, message, values, payload: bytes.subarray(bodyEnd, end) };
  }
}

/** "True" or "False" up to firmware 5.6.3, and a real boolean after it. */
export const Flag = z.union([z.boolean(), z.stringbool()]);
