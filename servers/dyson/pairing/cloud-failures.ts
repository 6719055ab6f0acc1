import { Failure } from '../../kit/failure.ts';

export const RATE_LIMITED = 'CLOUD_RATE_LIMITED';
export const REFUSED = 'CLOUD_REFUSED';

const OTHER_WAYS = 'The sticker and pairing by hand need no cloud.';

/** The body is never quoted: it can be a page of HTML, or repeat what was sent. */
export function statusFailure({ status, headers }: Response): Failure {
  if (status === 429) {
    return failure(
      RATE_LIMITED,
      'Dyson has had too many sign-in attempts from you.',
      `Wait ${waitIn(headers.get('retry-after'))} before you try again. Patchbay does not try again by itself.`,
    );
  }
  if (status === 400 || status === 401) {
    return failure(
      REFUSED,
      `Dyson refused the request (HTTP ${status}).`,
      'Check what you entered, above all the country in which the account was made.',
    );
  }
  if (status === 403) {
    return failure(
      'CLOUD_BLOCKED',
      "Dyson's cloud does not let this computer in (HTTP 403).",
      `Switch off any VPN, or try from another network. ${OTHER_WAYS}`,
    );
  }
  if (status >= 500) {
    return failure('CLOUD_UNAVAILABLE', `Dyson's cloud has a fault (HTTP ${status}).`, 'Try again in a few minutes.');
  }
  return unexpectedAnswer(`HTTP ${status}`);
}

export function unexpectedAnswer(what: string): Failure {
  return failure(
    'CLOUD_UNEXPECTED',
    `Dyson's cloud gave an answer that Patchbay does not understand (${what}).`,
    `If this network has a sign-in page, pass that first. Otherwise look for an update of Patchbay. ${OTHER_WAYS}`,
  );
}

export function unreachable(host: string, error: unknown): Failure {
  const { name, cause } = error as { name?: string; cause?: { code?: string } };
  const why = name === 'TimeoutError' ? 'it did not answer in time' : (cause?.code ?? 'the connection failed');
  return failure(
    'CLOUD_UNREACHABLE',
    `Cannot reach Dyson's cloud at ${host}: ${why}.`,
    `Check this computer's internet connection. ${OTHER_WAYS}`,
  );
}

export function unknownAccount(country: string): Failure {
  return failure(
    'UNKNOWN_ACCOUNT',
    `Dyson has no active account with that email address in the country ${country}.`,
    'Use the address and country that the MyDyson app shows under your profile.',
  );
}

export function wrongCode(hasPassword: boolean): Failure {
  return failure(
    'WRONG_CODE',
    `Dyson did not accept the code${hasPassword ? ' or the password' : ''}.`,
    `Check ${hasPassword ? 'both' : 'it'}, and use the newest code. If it has run out, go back and ask for another.`,
  );
}

export function badOverride(variable: string): Failure {
  return failure(
    'INVALID_SETTINGS',
    `${variable} must be an https address, or an http one on this computer.`,
    'Correct it or unset it, and restart Patchbay.',
  );
}

/** `Retry-After` is a number of seconds or a date. */
function waitIn(retryAfter: string | null): string {
  const seconds = /^\d+$/.test(retryAfter ?? '')
    ? Number(retryAfter)
    : (Date.parse(retryAfter ?? '') - Date.now()) / 1000;
  if (Number.isNaN(seconds)) return 'an hour';
  return seconds > 60 ? `${Math.ceil(seconds / 60)} minutes` : 'a minute';
}

function failure(code: string, reason: string, nextStep: string): Failure {
  return new Failure({ code, reason, nextStep, retrySafe: code !== RATE_LIMITED });
}
