import type { MiddlewareHandler } from 'hono';

const LOOPBACK_NAMES = ['127.0.0.1', 'localhost', '[::1]'];

const PAGE_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  // Menus, charts and the editor place themselves with inline styles.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  'media-src data: blob:',
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Keeps out web pages, also those that point a name of their own at this computer. Any port is fine, for tunnels. */
export const loopbackOnly: MiddlewareHandler = async ({ req, text }, next) => {
  const host = URL.parse(`http://${req.header('host')}`);
  if (!host || !LOOPBACK_NAMES.includes(host.hostname) || host.username) {
    return text('Patchbay answers only as 127.0.0.1 or localhost. To reach it from elsewhere, use an SSH tunnel.', 403);
  }
  const given = req.header('origin');
  const origin = given === undefined ? host : URL.parse(given);
  if (origin?.protocol !== 'http:' || !LOOPBACK_NAMES.includes(origin.hostname) || origin.port !== host.port) {
    return text('Patchbay takes no requests from pages of another origin.', 403);
  }
  return next();
};

export const pageHeaders: MiddlewareHandler = async (context, next) => {
  await next();
  context.header('content-security-policy', PAGE_POLICY);
  context.header('x-content-type-options', 'nosniff');
  context.header('referrer-policy', 'no-referrer');
};
