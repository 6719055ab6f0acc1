import { Failure } from '../failure.ts';
import { shortened } from '../shortened.ts';
import { detailOf, isHtml, type Reply } from './reply.ts';
import { masked } from './secrets.ts';

const LONGEST_DETAIL = 600;

const NEXT_STEPS = {
  UNREACHABLE: "Check the URL in this server's settings, and that the service is running and can be reached from here.",
  TIMEOUT: 'Ask for less, or try again later.',
  CERTIFICATE_UNTRUSTED:
    "In this server's settings, give the CA's file as ca_file. Or check that fingerprint with the service's owner, and give it as certificate_sha256.",
  CERTIFICATE_CHANGED: "Ask the service's owner whether it was replaced. Only then change certificate_sha256.",
  BAD_SETTING: "Correct it in this server's settings.",
  REDIRECT_REFUSED: "If the service has moved, change the URL in this server's settings.",
  REPLY_TOO_LARGE: 'Ask for less.',
  NO_CONTENT: 'Check that what you asked for exists.',
  EMPTY_REPLY: 'Try again. If it stays empty, check the URL and any proxy in between.',
  HTML_REPLY: "Check that the URL is the API's, and that no proxy or sign-in page stands in front of it.",
  BAD_REPLY: "Check that the URL in this server's settings is that of the right service.",
  BAD_TOKEN: "It may be mistyped, expired or revoked. Enter a new one in this server's settings.",
  MISSING_SCOPE: 'Give the token the scope or permission that this needs.',
  RATE_LIMITED: 'Wait, then try again.',
  NOT_FOUND: "Check the name or id, and the URL in this server's settings.",
  BAD_REQUEST: 'Correct the arguments and call again.',
  SERVICE_ERROR: 'Try again later.',
};

export type HttpCode = keyof typeof NEXT_STEPS;

/** Next steps that know the service, in place of the general ones. */
export type Advice = Partial<Record<HttpCode, string>>;

export class HttpFailure extends Failure {
  declare readonly code: HttpCode;
  /** Undefined when nothing came back. */
  readonly status: number | undefined;

  constructor(details: ConstructorParameters<typeof Failure>[0], status: number | undefined) {
    super(details);
    this.status = status;
  }
}

/** Words the failures of one request. */
export class Failures {
  readonly #request: { service: string; advice: Advice; secrets: string[]; idempotent: boolean };

  constructor(request: { service: string; advice: Advice; secrets: string[]; idempotent: boolean }) {
    this.#request = request;
  }

  /** `what` follows the service's name. `hadNoEffect` makes a retry safe whatever the method. */
  of(
    code: HttpCode,
    what: string,
    { status, hadNoEffect }: { status?: number; hadNoEffect?: boolean } = {},
  ): HttpFailure {
    const { service, advice, idempotent } = this.#request;
    const retrySafe = idempotent || hadNoEffect === true;
    const nextStep = `${retrySafe ? '' : 'The request may have taken effect, so check that first. '}${advice[code] ?? NEXT_STEPS[code]}`;
    return new HttpFailure({ code, reason: `${service} ${what}`, nextStep, retrySafe }, status);
  }

  /** For a status that is no success. */
  ofStatus(reply: Reply): HttpFailure {
    const { status } = reply;
    if (status === 401) return this.ofReply('BAD_TOKEN', this.#refusedLogin(), reply);
    if (isHtml(reply)) return this.ofPage(reply);
    if (status === 403) return this.ofReply('MISSING_SCOPE', 'denied permission for this', reply);
    if (status === 404 || status === 410) return this.ofReply('NOT_FOUND', 'found no such thing', reply);
    if (status >= 400 && status < 500) return this.ofReply('BAD_REQUEST', 'refused the request', reply);
    return this.ofReply('SERVICE_ERROR', 'failed', reply);
  }

  ofPage(reply: Reply): HttpFailure {
    return this.ofReply('HTML_REPLY', 'answered with a web page instead of data', reply);
  }

  /** Quotes what the reply says for itself. */
  ofReply(code: HttpCode, what: string, reply: Reply): HttpFailure {
    const { status } = reply;
    // Services quote a bad token back.
    const said = masked(detailOf(reply), this.#request.secrets);
    const detail = shortened(said.replace(/[\s\p{Cc}]+/gu, ' ').trim(), LONGEST_DETAIL);
    const hadNoEffect = status >= 400 && status < 500;
    return this.of(code, `${what} (HTTP ${status}).${detail && ` It said: ${detail}`}`, { status, hadNoEffect });
  }

  #refusedLogin(): string {
    return this.#request.secrets.length > 0 ? 'did not accept the token' : 'wants a token, and none is set';
  }
}
