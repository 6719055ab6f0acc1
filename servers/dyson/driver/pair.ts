import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import type { Identity, Target } from '../../kit/device-kind.ts';
import { Failure } from '../../kit/failure.ts';
import { identityOf, siblingTypes } from '../models.ts';
import { parseSettings } from '../settings.ts';
import { type Address, invalidAddress, WRONG_PRODUCT_TYPE, wrongProductType } from './failures.ts';
import { type Login, stableClientId } from './login.ts';
import { Session } from './session.ts';

// A purifier can take two seconds over each login, and the search for its type takes up to six logins.
const PAIRING_BUDGET_MS = 15_000;
const ANSWER_TIMEOUT_MS = 5000;
const SIBLING_TIMEOUT_MS = 1500;
const SIBLING_PAUSE_MS = 150;

export async function pair({ host, port, settings }: Target, signal: AbortSignal): Promise<Identity> {
  const parsed = parseSettings(settings);
  if (!isAddress({ host, port })) throw invalidAddress({ host, port });
  // Not the server's client id, or pairing again would knock the running server off.
  const login = { ...parsed, host, port, clientId: stableClientId(`pairing on ${hostname()}`, parsed.serial) };
  try {
    const productType = await provenType(login, signal);
    return identityOf({ ...parsed, productType });
  } catch (error) {
    if (!signal.aborted) throw error;
    throw new Failure({
      code: 'CANCELLED',
      reason: 'Pairing was stopped before the purifier answered.',
      nextStep: 'Pair again when you are ready.',
      retrySafe: true,
    });
  }
}

/** Node would take an empty host for this computer, and send a pasted URL to the name server. */
function isAddress({ host, port }: Address): boolean {
  return (isIP(host) !== 0 || /^[^\s/:@]+$/.test(host)) && Number.isInteger(port) && port >= 1 && port <= 65_535;
}

async function provenType(login: Login, signal: AbortSignal): Promise<string> {
  const budget = AbortSignal.timeout(PAIRING_BUDGET_MS);
  if (await answers(login, signal, ANSWER_TIMEOUT_MS)) return login.productType;
  const sibling = await answeringSibling(login, AbortSignal.any([signal, budget]));
  // The one type that is not what its sticker says.
  if (login.productType === '455A' && sibling === '455') return sibling;
  throw wrongProductType(login, login.productType, sibling);
}

async function answers(login: Login, signal: AbortSignal, timeoutMs: number): Promise<boolean> {
  try {
    await (await Session.open(login, signal, timeoutMs)).close();
    return true;
  } catch (error) {
    if (error instanceof Failure && error.code === WRONG_PRODUCT_TYPE) return false;
    throw error;
  }
}

/** One connection at a time, since a purifier has few. */
async function answeringSibling(login: Login, signal: AbortSignal): Promise<string | undefined> {
  try {
    for (const productType of siblingTypes(login.productType)) {
      await delay(SIBLING_PAUSE_MS, undefined, { signal });
      if (await answers({ ...login, productType }, signal, SIBLING_TIMEOUT_MS)) return productType;
    }
  } catch {
    // This is only a hint. Whatever cut the search short, the cause to report is the wrong type.
  }
  return undefined;
}
