import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { atMost } from '../waiting.ts';

/** Opens an http or https address without a shell. Gives false where there is no browser to open it. */
export async function openBrowser(url: string): Promise<boolean> {
  const { platform, env } = process;
  if (platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY) return false;
  const [program = 'xdg-open', ...args] =
    platform === 'darwin' ? ['open'] : platform === 'win32' ? ['rundll32', 'url.dll,FileProtocolHandler'] : [];
  const child = spawn(program, [...args, url], { stdio: 'ignore', detached: true });
  child.unref();
  // One that is still running after a moment has become the browser.
  const [code] = (await atMost(1000, once(child, 'exit')).catch(() => [1])) ?? [0];
  return code === 0;
}
