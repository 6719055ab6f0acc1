import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import type { RequestOptions } from 'node:https';
import { isIP } from 'node:net';
import { addAbortSignal } from 'node:stream';
import { checkServerIdentity, connect, type TLSSocket } from 'node:tls';
import type { Failures } from './failures.ts';
import type { Trust } from './settings.ts';

/** How to open TLS to a service whose certificate the system may not know. A pin is checked before anything is sent. */
export async function tlsOptions(
  url: URL,
  trust: Trust,
  signal: AbortSignal,
  failures: Failures,
): Promise<RequestOptions> {
  const { ca_file: caFile, certificate_name: name, certificate_sha256: pin } = trust;
  if (url.protocol !== 'https:') return {};
  if (pin) {
    const socket = await openUnverified(url, signal);
    const found = socket.getPeerCertificate().fingerprint256;
    if (digitsOf(found) === digitsOf(pin)) return { createConnection: () => socket, defaultPort: 443 };
    socket.destroy();
    const what = `showed a certificate other than the pinned one, so nothing was sent. Its SHA-256 fingerprint is ${found}.`;
    throw failures.of('CERTIFICATE_CHANGED', what, { hadNoEffect: true });
  }
  return {
    ...(caFile && { ca: await readAuthorities(caFile, failures) }),
    // With no agent, since a resumed session would skip this check.
    ...(name && { agent: false, checkServerIdentity: (_host, certificate) => checkServerIdentity(name, certificate) }),
  };
}

export function isCertificateError(code: string): boolean {
  return /CERT|UNABLE_TO_VERIFY|INVALID_CA/.test(code);
}

/** What a person needs in order to decide whether to trust it. */
export async function describeCertificate(url: URL, signal: AbortSignal): Promise<string> {
  const socket = await openUnverified(url, signal);
  const { subject, fingerprint256 } = socket.getPeerCertificate();
  socket.destroy();
  return `It is made out to ${JSON.stringify(subject?.CN ?? '')}, and its SHA-256 fingerprint is ${fingerprint256}.`;
}

/** With `rejectUnauthorized: false` Node never calls `checkServerIdentity`, so a pin cannot be checked there. */
async function openUnverified(url: URL, signal: AbortSignal): Promise<TLSSocket> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const servername = isIP(host) ? undefined : host;
  const socket = connect({ host, port: Number(url.port || 443), servername, rejectUnauthorized: false });
  // It may never be handed to a request, so it must end by itself, and quietly.
  addAbortSignal(signal, socket).on('error', () => {});
  await once(socket, 'secureConnect');
  return socket;
}

function digitsOf(fingerprint: string): string {
  return fingerprint.replaceAll(':', '').toLowerCase();
}

/** PEM, however it was saved, or the DER that Windows exports. */
async function readAuthorities(path: string, failures: Failures): Promise<string[]> {
  try {
    const bytes = await readFile(path);
    const text = bytes.toString('latin1').replaceAll('\0', '');
    const blocks = [...text.matchAll(/-BEGIN CERTIFICATE-+([^-]+)/g)].map(([, body = '']) =>
      Buffer.from(body, 'base64'),
    );
    return (blocks.length > 0 ? blocks : [bytes]).map((der) => new X509Certificate(der).toString());
  } catch (error) {
    const problem = (error as NodeJS.ErrnoException).syscall ? 'cannot be read' : 'holds no certificate';
    throw failures.of('BAD_SETTING', `was not asked, because the ca_file ${path} ${problem}.`, { hadNoEffect: true });
  }
}
