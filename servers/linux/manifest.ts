import { z } from 'zod';
import { advanced, path } from '../kit/fields.ts';
import type { Manifest } from '../kit/manifest.ts';
import { absolutePath } from './absolute-path.ts';
import { parseHost } from './host.ts';

const host = z
  .string()
  .trim()
  .refine(parseHost, 'write a host as name, user@name or user@name:port')
  .meta({ examples: ['admin@web1'] });

const allowedPath = z
  .string()
  .trim()
  .refine((value) => !value.includes('*'), 'name a file or a folder, with no "*"')
  .pipe(absolutePath)
  .meta({ examples: ['/var/log'] });

export const Settings = z.object({
  hosts: z.array(host).default([]).meta({
    title: 'Other hosts',
    description: 'Names or ssh aliases. Connect to each once yourself, so that ssh knows its key.',
    commas: true,
  }),
  allowed_paths: z.array(allowedPath).default([]).meta({
    title: 'Readable files and folders',
    description: 'On every host, only these can be read. With none, no file can.',
    commas: true,
  }),
  ...advanced({
    ssh_config: path('file', 'SSH config', 'In place of ~/.ssh/config.').optional(),
    ssh_key: path(
      'file',
      'SSH key',
      "A private key to log in with. By default, ssh's usual ones and its agent's.",
    ).optional(),
    known_hosts: path('file', 'Known hosts', 'In place of ~/.ssh/known_hosts.').optional(),
    timeout_seconds: z.int().min(1).max(280).default(30).meta({ title: 'Time limit of a command, in seconds' }),
    max_file_bytes: z
      .int()
      .min(1024)
      .max(8 * 2 ** 20)
      .default(2 ** 20)
      .meta({ title: 'Most bytes read from a file' }),
  }),
});
export type Settings = z.output<typeof Settings>;

export const manifest: Manifest = {
  kind: 'linux',
  title: 'Linux',
  description:
    'Diagnose this machine, or others over SSH: services, logs, processes, disks and network. It only reads.',
  settings: Settings,
  inherits: ['SSH_AUTH_SOCK'],
};
