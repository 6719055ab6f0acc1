import { setTimeout as delay } from 'node:timers/promises';
import { z } from 'zod';
import { Failure } from '../../kit/failure.ts';
import {
  badOverride,
  REFUSED,
  statusFailure,
  unexpectedAnswer,
  unknownAccount,
  unreachable,
  wrongCode,
} from './cloud-failures.ts';

/** Replaces both of Dyson's hosts. */
const OVERRIDE = 'PATCHBAY_DYSON_CLOUD_URL';
const TIMEOUT_MS = 20_000;
const READ_AGAIN_AFTER_MS = [500, 1500];

export type Account = { email: string; country: string } | { mobile: string; country: 'CN' };

interface Call<Answer> {
  path: string;
  answer: z.ZodType<Answer>;
  /** With a body the call is a POST, which is never repeated. */
  body?: Record<string, string | undefined>;
  token?: string;
}

/** The MyDyson cloud, as far as one sign-in needs it. It keeps nothing. */
export class Cloud {
  readonly #account: Account;
  readonly #origin: URL;

  constructor(account: Account) {
    this.#account = account;
    this.#origin = originFor(account.country);
  }

  /** Has Dyson send a code, and gives the id of that challenge. */
  async sendCode(signal: AbortSignal): Promise<string> {
    await this.#unlock(signal);
    if ('email' in this.#account) {
      const answer = z.object({ accountStatus: z.string() });
      const { accountStatus } = await this.#call({ ...this.#signIn('userstatus'), answer }, signal);
      if (accountStatus !== 'ACTIVE') throw unknownAccount(this.#account.country);
    }
    const answer = z.object({ challengeId: z.string() });
    return (await this.#call({ ...this.#signIn('auth'), answer }, signal)).challengeId;
  }

  /** Gives the token. */
  async verify(
    proof: { challengeId: string; otpCode: string; password?: string },
    signal: AbortSignal,
  ): Promise<string> {
    await this.#unlock(signal);
    const { path, body } = this.#signIn('verify');
    const answer = z.object({ token: z.string().regex(/^[!-~]+$/) });
    try {
      return (await this.#call({ path, body: { ...body, ...proof }, answer }, signal)).token;
    } catch (error) {
      throw isRefusal(error) ? wrongCode(proof.password !== undefined) : error;
    }
  }

  async listDevices(token: string, signal: AbortSignal): Promise<unknown[]> {
    const list = async (): Promise<unknown[]> => {
      await this.#unlock(signal);
      return this.#call({ path: '/v3/manifest', token, answer: z.array(z.unknown()) }, signal);
    };
    return list().catch((error) => (isRefusal(error) ? list() : Promise.reject(error)));
  }

  /** Dyson refuses everything else from an address that has not lately asked for the app's version. */
  async #unlock(signal: AbortSignal): Promise<void> {
    await this.#call({ path: '/v1/provisioningservice/application/Android/version', answer: z.unknown() }, signal);
  }

  #signIn(step: 'userstatus' | 'auth' | 'verify'): { path: string; body: Record<string, string> } {
    const { country, ...body } = this.#account;
    // Other cultures have been refused, and a valid code is refused if the country changes between steps.
    const query = new URLSearchParams({ country, ...(step !== 'userstatus' && { culture: 'en-US' }) });
    return { path: `/v3/userregistration/${'email' in body ? 'email' : 'mobile'}/${step}?${query}`, body };
  }

  async #call<Answer>(call: Call<Answer>, signal: AbortSignal): Promise<Answer> {
    let response = await this.#send(call, signal);
    for (const ms of call.body ? [] : READ_AGAIN_AFTER_MS) {
      if (response.status < 500) break;
      await response.body?.cancel();
      await delay(ms, undefined, { signal });
      response = await this.#send(call, signal);
    }
    const json: unknown = await response.json().catch(() => null);
    if (!response.ok) throw statusFailure(response);
    const parsed = call.answer.safeParse(json);
    if (!parsed.success) throw unexpectedAnswer(json === null ? 'it is not JSON' : 'a field is missing');
    return parsed.data;
  }

  async #send({ path, body, token }: Call<unknown>, signal: AbortSignal): Promise<Response> {
    try {
      return await fetch(new URL(path, this.#origin), {
        method: body ? 'POST' : 'GET',
        headers: {
          'User-Agent': 'android client',
          ...(body && { 'Content-Type': 'application/json' }),
          ...(token && { Authorization: `Bearer ${token}` }),
        },
        body: body && JSON.stringify(body),
        // A redirect would take the password somewhere else.
        redirect: 'manual',
        signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
      });
    } catch (error) {
      signal.throwIfAborted();
      throw unreachable(this.#origin.host, error);
    }
  }
}

function isRefusal(error: unknown): boolean {
  return error instanceof Failure && error.code === REFUSED;
}

function originFor(country: string): URL {
  const override = process.env[OVERRIDE];
  if (!override) return new URL(`https://appapi.cp.dyson.${country === 'CN' ? 'cn' : 'com'}`);
  const url = URL.parse(override);
  const isLocal = url?.protocol === 'http:' && ['127.0.0.1', '[::1]', 'localhost'].includes(url.hostname);
  if (url && (isLocal || url.protocol === 'https:')) return url;
  throw badOverride(OVERRIDE);
}
