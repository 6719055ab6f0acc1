import { z } from 'zod';
import { npmRecipe } from '../../app/catalogue/recipe.ts';
import { folders, path } from '../../servers/kit/fields.ts';

const REFERENCE = { version: '2026.8.31', homepage: 'https://github.com/modelcontextprotocol/servers' };

export const LOCAL = [
  npmRecipe({
    ...REFERENCE,
    name: 'filesystem',
    title: 'Filesystem',
    description: 'Read, search and edit files in the folders that you choose.',
    keywords: 'directory documents disk',
    package: '@modelcontextprotocol/server-filesystem',
    form: z.object({
      folders: folders('Folders', 'Clients can read and change everything in these. ~ is your home folder.'),
    }),
    launch: (values) => ({ args: values.folders }),
  }),
  npmRecipe({
    ...REFERENCE,
    name: 'memory',
    title: 'Memory',
    description: 'Keep facts between conversations, as a graph in one file.',
    keywords: 'knowledge notes remember',
    package: '@modelcontextprotocol/server-memory',
    form: z.object({
      file: path('new file', 'File', 'It is made if it does not exist.').prefault('~/mcp-memory.jsonl'),
    }),
    launch: ({ file }) => ({ env: { MEMORY_FILE_PATH: file } }),
  }),
  npmRecipe({
    ...REFERENCE,
    name: 'thinking',
    title: 'Sequential thinking',
    description: 'Give a model a scratchpad for working through a problem in steps.',
    keywords: 'reasoning planning',
    package: '@modelcontextprotocol/server-sequential-thinking',
    // The thoughts so far live in its process.
    options: { keepRunning: true },
    form: z.object({}),
    launch: () => ({ env: { DISABLE_THOUGHT_LOGGING: 'true' } }),
  }),
  npmRecipe({
    ...REFERENCE,
    name: 'everything',
    title: 'Test server',
    description: 'Try out a client against a sample of every MCP feature.',
    keywords: 'demo example reference',
    package: '@modelcontextprotocol/server-everything',
    form: z.object({}),
  }),
];
