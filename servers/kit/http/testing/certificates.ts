import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

interface PrivateCertificate {
  key: string;
  cert: string;
  caFile: string;
  fingerprint: string;
}

/** Like an appliance's own: signed by a private CA, and made out to a `name` that is not the host's. */
export function privateCertificate(openssl: string, folder: string, name: string): PrivateCertificate {
  const create = (file: string, subject: string, ...more: string[]): void => {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', `${file}.key`];
    const args = ['req', '-x509', ...key, '-subj', `/CN=${subject}`, '-out', `${file}.pem`, ...more];
    execFileSync(openssl, args, { cwd: folder, stdio: 'pipe' });
  };
  create('ca', 'Private CA');
  create('server', name, '-CA', 'ca.pem', '-CAkey', 'ca.key');
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8');
  const cert = read('server.pem') + read('ca.pem');
  const { fingerprint256: fingerprint } = new X509Certificate(cert);
  return { key: read('server.key'), cert, caFile: join(folder, 'ca.pem'), fingerprint };
}
