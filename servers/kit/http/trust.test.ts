import { X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { z } from 'zod';
import { findProgram } from '../../../test/support/programs.ts';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { HttpClient } from './client.ts';
import { trustSettings } from './settings.ts';
import { privateCertificate } from './testing/certificates.ts';
import { type Double, startDouble } from './testing/double.ts';

const openssl = findProgram('openssl');

describe.skipIf(!openssl)('a private certificate made out to another name', () => {
  let scratch: ReturnType<typeof scratchFolder>;
  let certificate: ReturnType<typeof privateCertificate>;
  let service: Double;
  beforeAll(async () => {
    scratch = scratchFolder();
    certificate = privateCertificate(openssl, scratch.path, 'Appliance');
    service = await startDouble(() => ({ json: 'hello' }), certificate);
    return scratch.remove;
  });
  beforeEach(() => service.reset());
  afterAll(() => service.close());

  const get = (settings: object) =>
    new HttpClient({ service: 'Box', baseUrl: service.url, trust: z.object(trustSettings).parse(settings) })
      .json(z.string(), { path: '' })
      .catch((error) => `${error.code}: ${error.reason}`);

  test('is refused with its fingerprint, and the CA alone is not enough', async () => {
    expect(await get({})).toMatch(new RegExp(`^CERTIFICATE_UNTRUSTED: .*"Appliance".*${certificate.fingerprint}`));
    expect(await get({ ca_file: certificate.caFile })).toContain('for another name');
    expect(await get({ ca_file: certificate.caFile, certificate_name: 'Other' })).toContain('for another name');
    expect(await get({ certificate_name: 'Appliance' })).toContain('not trusted');
    expect(service.requests).toEqual([]);
  });

  test('is accepted with its CA and its name, however the file was saved', async () => {
    const pem = readFileSync(certificate.caFile, 'utf8');
    const ca_file = join(scratch.path, 'saved');
    for (const bytes of [
      pem,
      Buffer.from(`\uFEFF${pem.replaceAll('\n', '\r\n')}`, 'utf16le'),
      new X509Certificate(pem).raw,
    ]) {
      writeFileSync(ca_file, bytes);
      expect(await get({ ca_file, certificate_name: 'Appliance' })).toBe('hello');
    }
    writeFileSync(ca_file, 'notes');
    expect(await get({ ca_file })).toMatch(/^BAD_SETTING: .*holds no certificate/);
    expect(await get({ ca_file: `${ca_file}.gone` })).toMatch(/^BAD_SETTING: .*cannot be read/);
  });

  test('is accepted by its pin, and with another pin nothing is sent', async () => {
    expect(await get({ certificate_sha256: 'ab'.repeat(32) })).toMatch(/^CERTIFICATE_CHANGED/);
    expect(service.requests).toEqual([]);
    expect(await get({ certificate_sha256: `sha256 Fingerprint=${certificate.fingerprint}` })).toBe('hello');
    expect(await get({ certificate_sha256: certificate.fingerprint.replaceAll(':', '').toLowerCase() })).toBe('hello');
  });
});
