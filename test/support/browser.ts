import { AxeBuilder } from '@axe-core/playwright';
import { type Browser, type BrowserContextOptions, chromium, type Page } from '@playwright/test';
import type { TestHub } from './hub.ts';
import { findProgram } from './programs.ts';

/** Undefined where the window's tests should skip. The headless shell is the same engine for a third less CPU. */
export const CHROMIUM = findProgram(['chromium-headless-shell', 'chromium']);

const OFFLINE_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const REPORT_VIOLATIONS = `addEventListener('securitypolicyviolation', (event) =>
  console.error('Content policy:', event.violatedDirective, 'blocked', event.blockedURI))`;

/** `problems` holds every console error, uncaught error and content-policy violation so far. */
export type WindowPage = Page & { problems: string[] };

let browser: Promise<Browser> | undefined;

/** A page that is not signed in, with storage of its own. Disposing of it closes it. */
export async function openPage(options: BrowserContextOptions = {}): Promise<WindowPage> {
  browser ??= chromium.launch({ executablePath: CHROMIUM, args: OFFLINE_FLAGS });
  const context = await (await browser).newContext({
    viewport: { width: 1280, height: 800 },
    reducedMotion: 'reduce',
    permissions: ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  context.setDefaultTimeout(20_000);
  await context.addInitScript(REPORT_VIOLATIONS);
  const page = await context.newPage();
  const problems: string[] = [];
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.stack ?? error.message));
  return Object.assign(page, { problems });
}

/** A signed-in page at a path such as "/servers". Call `closeBrowser` after the file's last test. */
export async function openWindow(hub: TestHub, path = '/', options?: BrowserContextOptions): Promise<WindowPage> {
  const page = await openPage(options);
  const { origin, hash } = new URL(await hub.api.hub.link.mutate());
  await page.goto(`${origin}/app${path}${hash}`);
  await page.locator('main h1').waitFor();
  return page;
}

export async function closeBrowser(): Promise<void> {
  await (await browser)?.close();
  browser = undefined;
}

/** Fails on any serious or critical axe finding, in the light theme or the dark. The hub's theme must be `system`. */
export async function expectAccessible(page: Page): Promise<void> {
  const findings: string[] = [];
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    // The legacy mode saves opening a second page, which only frames need.
    const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
    // Only colours differ between the themes.
    if (colorScheme === 'dark') axe.withRules(['color-contrast', 'link-in-text-block']);
    for (const { id, impact, nodes } of (await axe.analyze()).violations) {
      if (impact !== 'serious' && impact !== 'critical') continue;
      findings.push(...nodes.map((node) => `${colorScheme}, ${id}: ${node.html}\n${node.failureSummary}`));
    }
  }
  if (findings.length > 0) throw new Error(`The page is not accessible.\n${findings.join('\n')}`);
}
