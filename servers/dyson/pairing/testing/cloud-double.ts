import { createCipheriv, randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import type { Settings } from '../../../kit/device-kind.ts';

export const ACCOUNT = {
  email: 'owner@example.com',
  country: 'GB',
  password: 'correct horse & "battery"',
  mobile: '+8613800000000',
  code: '042871',
};

interface Reply {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

/** Stands in for the MyDyson cloud on loopback, and is as fussy about each request. */
export class CloudDouble {
  url = '';
  products: unknown[] = [];
  /** The last part of each request's path. */
  readonly requests: string[] = [];
  readonly token = `${randomBytes(32).toString('hex')}-1`;
  readonly #mishaps: [string, Reply][] = [];
  readonly #challenges = new Set<string>();
  #isUnlocked = false;
  readonly #server = createServer(async (request, response) => {
    const { status, body = '', headers } = await this.#answer(request);
    response.writeHead(status, headers).end(String(body).startsWith('<') ? body : JSON.stringify(body));
  });

  static async start(): Promise<CloudDouble> {
    const cloud = new CloudDouble();
    await once(cloud.#server.listen(0, '127.0.0.1'), 'listening');
    cloud.url = `http://127.0.0.1:${(cloud.#server.address() as AddressInfo).port}`;
    return cloud;
  }

  /** Gives this reply to the next request whose path ends so. */
  failNext(step: string, reply: Reply): void {
    this.#mishaps.push([step, reply]);
  }

  [Symbol.dispose](): void {
    this.#server.close().closeAllConnections();
  }

  async #answer(request: IncomingMessage): Promise<Reply> {
    const { pathname, searchParams } = new URL(request.url ?? '', this.url);
    const step = pathname.split('/').at(-1) ?? '';
    this.requests.push(step);
    const mishap = this.#mishaps.findIndex(([name]) => name === step);
    if (mishap !== -1) return this.#mishaps.splice(mishap, 1)[0]?.[1] as Reply;
    if (request.headers['user-agent'] !== 'android client') return { status: 403, body: '<h1>Blocked</h1>' };
    if (pathname === '/v1/provisioningservice/application/Android/version') {
      this.#isUnlocked = true;
      return { status: 200, body: '5.0.1' };
    }
    if (!this.#isUnlocked) return { status: 401 };
    if (pathname === '/v3/manifest') {
      this.#isUnlocked = false;
      return request.headers.authorization === `Bearer ${this.token}`
        ? { status: 200, body: this.products }
        : { status: 401 };
    }
    if (request.headers['content-type'] !== 'application/json') return { status: 415 };
    return this.#signIn(pathname, searchParams.get('country'), (await json(request)) as Record<string, string>);
  }

  #signIn(path: string, country: string | null, body: Record<string, string>): Reply {
    const [, by, step] = /^\/v3\/userregistration\/(email|mobile)\/(userstatus|auth|verify)$/.exec(path) ?? [];
    if (!by) return { status: 404 };
    if (country !== (by === 'email' ? ACCOUNT.country : 'CN')) return { status: 400 };
    const isKnown = by === 'email' ? body.email === ACCOUNT.email : body.mobile === ACCOUNT.mobile;
    if (step === 'userstatus') return { status: 200, body: { accountStatus: isKnown ? 'ACTIVE' : 'UNREGISTERED' } };
    if (!isKnown) return { status: 400 };
    if (step === 'auth') {
      const challengeId = randomUUID();
      this.#challenges.add(challengeId);
      return { status: 200, body: { challengeId } };
    }
    const isRight = body.otpCode === ACCOUNT.code && body.password === (by === 'email' ? ACCOUNT.password : undefined);
    if (!isRight || !this.#challenges.delete(body.challengeId ?? '')) return { status: 400 };
    this.#isUnlocked = false;
    return { status: 200, body: { account: randomUUID(), token: this.token, tokenType: 'Bearer' } };
  }
}

export function encrypt(plain: string | Buffer): string {
  const key = Buffer.from('0102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f20', 'hex');
  const cipher = createCipheriv('aes-256-cbc', key, Buffer.alloc(16));
  return Buffer.concat([cipher.update(plain), cipher.final()]).toString('base64');
}

/** A purifier as an account lists it. */
export function product(name: string | null, { serial, productType, credential }: Settings): Record<string, unknown> {
  const localBrokerCredentials = encrypt(JSON.stringify({ serial, apPasswordHash: credential }));
  return {
    serialNumber: serial,
    name,
    productName: 'Purifier',
    category: 'ec',
    type: String(productType).slice(0, 3),
    variant: String(productType).slice(3) || null,
    connectedConfiguration: { mqtt: { mqttRootTopicLevel: productType, localBrokerCredentials } },
  };
}
