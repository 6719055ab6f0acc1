import { z } from 'zod';
import { npmRecipe, pythonRecipe } from '../../app/catalogue/recipe.ts';
import { path, port, secret, text, toggle } from '../../servers/kit/fields.ts';

const DBHUB = {
  package: '@bytebase/dbhub',
  version: '1.4.0',
  node: '22.5',
  homepage: 'https://github.com/bytebase/dbhub',
};
const STDIO = ['--transport', 'stdio'];

const connection = secret('Connection URL', 'Such as postgres://user:password@localhost:5432/shop');

export const DATABASES = [
  npmRecipe({
    ...DBHUB,
    name: 'sqlite',
    title: 'SQLite',
    description: 'Explore a database file and run SQL on it.',
    keywords: 'dbhub query tables',
    notes: ['Clients can change and delete its data. To be safe, point it at a copy.'],
    form: z.object({
      file: path('file', 'Database file', 'Its full path. ~ is your home folder.').refine(
        // The server would cut the path there, and make a new database.
        (file) => !file.includes('?'),
        'this server cannot open a path with "?" in it',
      ),
    }),
    launch: ({ file }) => ({
      args: STDIO,
      env: { DSN: `sqlite://${/^[A-Za-z]:/.test(file) ? `/${file.replaceAll('\\', '/')}` : file}` },
    }),
  }),
  npmRecipe({
    ...DBHUB,
    name: 'postgres',
    title: 'PostgreSQL',
    description: 'Explore a database and run SQL on it.',
    keywords: 'dbhub query tables',
    notes: ['Clients can do all that the database user can. For reading only, connect as a user who cannot write.'],
    form: z.object({ url: connection }),
    launch: ({ url }) => ({ args: STDIO, env: { DSN: url } }),
  }),
  pythonRecipe({
    name: 'postgres-tuning',
    title: 'PostgreSQL tuning',
    description: 'Check the health of a database, explain slow queries and suggest indexes.',
    keywords: 'sql performance',
    homepage: 'https://github.com/crystaldba/postgres-mcp',
    package: 'postgres-mcp',
    version: '0.3.0',
    // It sets no upper bound on the MCP library, and crashes with version 2.
    uvxArgs: ['--python', '3.13', '--with', 'mcp[cli]<2'],
    form: z.object({ url: connection, readOnly: toggle('Read only', true) }),
    launch: ({ url, readOnly }) => ({
      args: [`--access-mode=${readOnly ? 'restricted' : 'unrestricted'}`],
      env: { DATABASE_URI: url },
    }),
  }),
  pythonRecipe({
    name: 'redis',
    title: 'Redis',
    description: 'Read and write the keys, lists and streams of a Redis database.',
    keywords: 'cache',
    homepage: 'https://github.com/redis/mcp-redis',
    package: 'redis-mcp-server',
    version: '0.5.1',
    form: z.object({
      host: text('Host').default('127.0.0.1'),
      port: port('Port', 6379),
      user: text('User name').optional(),
      password: secret('Password').optional(),
    }),
    // The host must be a flag, because the flag's default beats the variable.
    launch: ({ host, port, user, password }) => ({
      args: ['--host', host, '--port', String(port)],
      env: { REDIS_USERNAME: user, REDIS_PWD: password },
    }),
  }),
];
