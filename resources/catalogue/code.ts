import { z } from 'zod';
import { commandRecipe, hostedRecipe, npmRecipe, pythonRecipe } from '../../app/catalogue/recipe.ts';
import { path, secret, text, toggle, webAddress } from '../../servers/kit/fields.ts';

const GITHUB = { homepage: 'https://github.com/github/github-mcp-server', keywords: 'git code pull requests' };
const SENTRY = { homepage: 'https://github.com/getsentry/sentry-mcp', keywords: 'errors crashes monitoring' };

const github = {
  token: secret('Personal access token', 'Make one on GitHub, under Settings, Developer settings.'),
  readOnly: toggle('Read only', true),
  toolsets: text('Toolsets', 'With commas between them. Leave it empty for the usual ones.', 'repos,issues').optional(),
};

export const CODE = [
  hostedRecipe({
    ...GITHUB,
    name: 'github',
    title: 'GitHub',
    description: "Work with repositories, issues and pull requests, through GitHub's own service.",
    form: z.object(github),
    reach: ({ token, readOnly, toolsets }) => ({
      url: 'https://api.githubcopilot.com/mcp/',
      headers: { Authorization: `Bearer ${token}`, 'X-MCP-Readonly': readOnly && 'true', 'X-MCP-Toolsets': toolsets },
    }),
  }),
  commandRecipe(
    {
      ...GITHUB,
      name: 'github-local',
      title: 'GitHub (local)',
      description: "Run GitHub's server on this computer, which also suits GitHub Enterprise.",
      form: z.object({
        ...github,
        host: webAddress('Enterprise address', undefined, 'https://github.example.com').optional(),
      }),
      launch: ({ token, readOnly, toolsets, host }) => ({
        args: ['stdio', readOnly && '--read-only'],
        env: { GITHUB_PERSONAL_ACCESS_TOKEN: token, GITHUB_TOOLSETS: toolsets, GITHUB_HOST: host },
      }),
    },
    {
      program: 'github-mcp-server',
      howToGet: 'Download a release from github.com/github/github-mcp-server, and put it on your PATH.',
    },
  ),
  npmRecipe({
    name: 'gitlab',
    title: 'GitLab',
    description: 'Work with projects, issues and merge requests. A community server.',
    keywords: 'git code',
    homepage: 'https://github.com/zereight/gitlab-mcp',
    package: '@zereight/mcp-gitlab',
    version: '2.1.64',
    form: z.object({
      token: secret('Personal access token'),
      address: webAddress('Address').default('https://gitlab.com'),
      access: z.enum(['readonly', 'modify', 'full']).default('readonly').meta({ title: 'Access' }),
    }),
    launch: ({ token, address, access }) => ({
      env: {
        GITLAB_PERSONAL_ACCESS_TOKEN: token,
        GITLAB_API_URL: `${address.replace(/\/api\/v4$/, '')}/api/v4`,
        GITLAB_PERMISSION_MODE: access,
      },
    }),
  }),
  pythonRecipe({
    name: 'git',
    title: 'Git',
    description: 'Read the history and changes of one repository, and commit to it.',
    keywords: 'code diff branch',
    homepage: 'https://github.com/modelcontextprotocol/servers',
    package: 'mcp-server-git',
    version: '2026.10.19',
    notes: ['Git itself must be installed.'],
    form: z.object({ repository: path('folder', 'Repository', "Its folder's full path.") }),
    launch: ({ repository }) => ({ args: ['--repository', repository] }),
  }),
  hostedRecipe({
    ...SENTRY,
    name: 'sentry-hosted',
    title: 'Sentry (hosted)',
    description: "Look into issues, traces and releases, through Sentry's own service.",
    notes: ['You sign in through your browser once it is added.'],
    form: z.object({}),
    reach: () => ({ url: 'https://mcp.sentry.dev/mcp' }),
  }),
  npmRecipe({
    ...SENTRY,
    name: 'sentry-local',
    title: 'Sentry (local)',
    description: "Run Sentry's server on this computer, which also suits a self-hosted Sentry.",
    package: '@sentry/mcp-server',
    version: '0.39.0',
    node: '22.13',
    form: z.object({
      token: secret('Access token'),
      host: text('Host', 'Only for a self-hosted Sentry.', 'sentry.example.com').optional(),
    }),
    launch: ({ token, host }) => ({ env: { SENTRY_ACCESS_TOKEN: token, SENTRY_HOST: host } }),
  }),
];
