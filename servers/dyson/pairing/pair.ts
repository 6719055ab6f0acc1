import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import type { Address, Proof, Target } from '../../kit/device-kind.ts';
import { Failure } from '../../kit/failure.ts';
import {
  invalidAddress,
  mistypedCredential,
  robotVacuum,
  WRONG_CREDENTIAL,
  WRONG_PRODUCT_TYPE,
  wrongProductType,
} from '../driver/failures.ts';
import { type Login, stableClientId } from '../driver/login.ts';
import { Session } from '../driver/session.ts';
import { identityOf, isRobotVacuum, siblingTypes } from '../models.ts';
import { parseSettings } from '../settings.ts';

// A purifier can take two seconds over each login, and the search for its type takes up to six logins.
const PAIRING_BUDGET_MS = 30_000;
const ANSWER_TIMEOUT_MS = 5000;
const SIBLING_TIMEOUT_MS = 1500;
const SIBLING_PAUSE_MS = 300;

export async function pair({ host, port, settings }: Target, signal: AbortSignal): Promise<Proof> {
  const parsed = parseSettings(settings);
  if (!isAddress({ host, port })) throw invalidAddress({ host, port });
  if (isRobotVacuum(parsed.productType)) throw robotVacuum();
  // Not the server's client id, or pairing again would knock the running server off.
  const login = { ...parsed, host, port, clientId: stableClientId(`pairing on ${hostname()}`, parsed.serial) };
  try {
    const productType = await provenType(login, signal);
    const identity = identityOf({ ...parsed, productType });
    if (productType === parsed.productType) return identity;
    const warning = `It answers to product type ${productType}, not ${parsed.productType}, so Patchbay uses that.`;
    return { ...identity, warnings: [warning] };
  } catch (error) {
    if (error instanceof Failure && error.code === WRONG_CREDENTIAL) throw mistypedCredential(error);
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
  if (sibling) return sibling;
  throw wrongProductType(login, login.productType);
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
    // Whatever cut the search short, the cause to report is the wrong type, whose advice covers a full broker too.
  }
  return undefined;
}
