import { z } from 'zod';
import { hostedRecipe, npmRecipe, pythonRecipe } from '../../app/catalogue/recipe.ts';
import { path, secret, text, toggle } from '../../servers/kit/fields.ts';

export const WEB = [
  npmRecipe({
    name: 'browser',
    title: 'Browser',
    description: 'Open pages, click, type and take screenshots, with Playwright.',
    keywords: 'automation web chrome chromium firefox puppeteer',
    homepage: 'https://github.com/microsoft/playwright-mcp',
    package: '@playwright/mcp',
    version: '0.0.83',
    notes: ['It drives a browser that you have installed. It is kept running, so that pages stay open between calls.'],
    options: { keepRunning: true },
    form: z.object({
      browser: z.enum(['chrome', 'msedge', 'firefox', 'webkit']).default('chrome').meta({
        title: 'Browser',
        description: 'Firefox and WebKit must be the builds that Playwright installs.',
      }),
      program: path('file', 'Browser program', 'For Chromium, or a browser in an unusual place.').optional(),
      headless: toggle('Hide its window', false),
      isolated: toggle('Forget cookies and logins when it stops', true),
      sandbox: toggle("Use the browser's sandbox", true, 'Switch it off only where it cannot work, as in a container.'),
    }),
    launch: ({ browser, program, headless, isolated, sandbox }) => ({
      args: [
        ...['--browser', browser],
        ...(program ? ['--executable-path', program] : []),
        headless && '--headless',
        isolated && '--isolated',
        !sandbox && '--no-sandbox',
      ],
    }),
  }),
  pythonRecipe({
    name: 'fetch',
    title: 'Fetch',
    description: 'Read a web page as Markdown.',
    keywords: 'url http download',
    homepage: 'https://github.com/modelcontextprotocol/servers',
    package: 'mcp-server-fetch',
    version: '2026.10.24',
    notes: ['It can also reach addresses on this computer and your own network.'],
    form: z.object({ obeyRobots: toggle('Obey robots.txt', true), userAgent: text('User agent').optional() }),
    launch: ({ obeyRobots, userAgent }) => ({
      args: [!obeyRobots && '--ignore-robots-txt', userAgent && `--user-agent=${userAgent}`],
      env: { PYTHONIOENCODING: process.platform === 'win32' && 'utf-8' },
    }),
  }),
  npmRecipe({
    name: 'brave',
    title: 'Brave Search',
    description: 'Search the web, news, images and places.',
    keywords: 'internet',
    homepage: 'https://github.com/brave/brave-search-mcp-server',
    package: '@brave/brave-search-mcp-server',
    version: '2.1.4',
    form: z.object({ key: secret('API key', 'From your Brave Search API account.') }),
    launch: ({ key }) => ({ args: ['--transport', 'stdio'], env: { BRAVE_API_KEY: key } }),
  }),
  hostedRecipe({
    name: 'google-maps',
    title: 'Google Maps',
    description: 'Look up places, routes and the weather.',
    keywords: 'directions travel location',
    form: z.object({ key: secret('API key', 'Its Google Cloud project may need Maps Grounding Lite switched on.') }),
    reach: ({ key }) => ({ url: 'https://mapstools.googleapis.com/mcp', headers: { 'X-Goog-Api-Key': key } }),
  }),
];
