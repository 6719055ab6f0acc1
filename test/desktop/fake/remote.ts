import { type IncomingMessage, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { SeenItem } from './tray.ts';

export interface Instruction {
  /** The label of a tray item. */
  click?: string;
  /** Raises errors that nothing catches. */
  fault?: string;
}

export interface Sight {
  pid: number;
  /** The name of the tray image's file. */
  icon?: string;
  menu: SeenItem[];
  /** The URL of each open window. */
  windows: string[];
}

export function controlSocket(home: string): string {
  return join(home, 'fake.sock');
}

/** Has the fake in another process follow an instruction, and gives what it shows then. */
export async function instruct(home: string, instruction: Instruction = {}): Promise<Sight> {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request({ socketPath: controlSocket(home), method: 'POST', agent: false }, resolve)
      .on('error', reject)
      .end(JSON.stringify(instruction));
  });
  const body = await text(response);
  if (response.statusCode !== 200) throw new Error(body);
  return JSON.parse(body);
}
