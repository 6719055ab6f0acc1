import { log } from '../log.ts';
import type { ElectronApi, Session, WebContents } from './electron.ts';

/** Grants the page at `origin` only what it needs: writing to the clipboard, and saving files that it made. */
export function guardSession(session: Session, origin: string): void {
  const isOurs = (url: string): boolean => URL.parse(url)?.origin === origin;
  const isAllowed = (permission: string, url: string): boolean =>
    permission === 'clipboard-sanitized-write' && isOurs(url);
  session.setPermissionRequestHandler((_page, permission, answer, { requestingUrl }) =>
    answer(isAllowed(permission, requestingUrl)),
  );
  session.setPermissionCheckHandler((_page, permission, requestingOrigin) => isAllowed(permission, requestingOrigin));
  session.on('will-download', (event, item) => {
    // A blob: URL has the origin of the page that made it, and a data: URL fetches nothing.
    if (!isOurs(item.getURL()) && !item.getURL().startsWith('data:')) event.preventDefault();
  });
  // It would download dictionaries.
  session.setSpellCheckerEnabled(false);
}

/** Keeps the window on Patchbay's own screens. Web links go to the person's browser, and other links nowhere. */
export function guardNavigation(page: WebContents, origin: string, shell: ElectronApi['shell']): void {
  const isScreen = (url: string): boolean => URL.parse(url)?.href.startsWith(`${origin}/app/`) ?? false;
  const openInBrowser = (url: string): void => {
    const link = URL.parse(url);
    if (link?.protocol === 'http:' || link?.protocol === 'https:')
      shell.openExternal(link.href).catch((error) => log.warn(`A link could not be opened: ${error}`));
  };
  page.setWindowOpenHandler(({ url }) => {
    openInBrowser(url);
    return { action: 'deny' };
  });
  page.on('will-navigate', (event) => {
    if (isScreen(event.url)) return;
    event.preventDefault();
    openInBrowser(event.url);
  });
  page.on('will-redirect', (event) => {
    if (!isScreen(event.url)) event.preventDefault();
  });
}
