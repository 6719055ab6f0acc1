import { isAbsolute } from 'node:path';
import { z } from 'zod';

export const absolutePath = z.string().refine(isAbsolute, 'must be an absolute path');

/** What a command sends about its own surroundings. Pass it to `machineFor`. */
export const terminalInput = z
  .object({ homeFolder: absolutePath, env: z.record(z.string(), z.string().optional()) })
  .optional();
