import { isIPv6 } from 'node:net';
import type { Address } from '../../kit/device-kind.ts';
import { Failure } from '../../kit/failure.ts';

export const WRONG_CREDENTIAL = 'WRONG_CREDENTIAL';
export const WRONG_PRODUCT_TYPE = 'WRONG_PRODUCT_TYPE';

const CHECK_ADDRESS = "Check the address in your router's list of devices, and that the purifier is plugged in.";
const POWER_CYCLE = 'unplug the purifier for ten seconds, which frees its few connections.';

/** Explains a connection that ended before the login was accepted. `code` is a CONNACK number or a socket's code. */
export function loginFailure(address: Address, code: string | number | undefined): Failure {
  const where = format(address);
  switch (code) {
    case 4:
    case 5:
      return failure(
        WRONG_CREDENTIAL,
        `The purifier at ${where} rejected the credential for this serial number.`,
        'Check that the address is that of this purifier. If so, pair again to give Patchbay its credential.',
      );
    case 1:
      return failure(
        'PROTOCOL_REFUSED',
        `The device at ${where} speaks neither version of MQTT that purifiers use.`,
        `It may not be a purifier. ${CHECK_ADDRESS}`,
      );
    case 2:
      return failure(
        'DEVICE_BUSY',
        `The purifier at ${where} will not take a new connection, perhaps because it still holds an old one.`,
        `Wait two minutes and try again. If that fails, ${POWER_CYCLE}`,
      );
    case 3:
      return failure(
        'DEVICE_BUSY',
        `The purifier at ${where} is too busy to take a connection.`,
        `Wait a minute and try again. If that fails, ${POWER_CYCLE}`,
      );
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
    case 'EAI_FAIL':
    case 'EINVAL':
      return failure(
        'UNKNOWN_HOST',
        `Cannot reach ${JSON.stringify(address.host)}: that host name was not found.`,
        "Check the spelling, or give the purifier's IP address alone, with no port or prefix.",
      );
    case 'ECONNREFUSED':
      return failure(
        'CONNECTION_REFUSED',
        `Cannot reach ${where}: the connection was refused.`,
        `${CHECK_ADDRESS} If the address is right, unplug it for ten seconds. A few models work only through the cloud.`,
      );
    case 'ETIMEDOUT':
      return failure(
        'CONNECTION_TIMEOUT',
        `Cannot reach ${where}: the connection timed out.`,
        `${CHECK_ADDRESS} If the address is right, ${POWER_CYCLE}`,
      );
    case 'EHOSTUNREACH':
    case 'ENETUNREACH':
    case 'EHOSTDOWN':
      return failure(
        'UNREACHABLE',
        `Cannot reach ${where}: there is no route to it.`,
        `${CHECK_ADDRESS} On macOS, also allow Patchbay under Privacy & Security, Local Network.`,
      );
    default:
      return failure(
        'UNREACHABLE',
        `Cannot reach a purifier at ${where}: the connection ended with no answer to the login${code ? ` (${code})` : ''}.`,
        `${CHECK_ADDRESS} If the address is right, ${POWER_CYCLE}`,
      );
  }
}

export function wrongProductType(address: Address, productType: string): Failure {
  return failure(
    WRONG_PRODUCT_TYPE,
    `The purifier at ${format(address)} accepted the login, but does not answer to product type ${productType}.`,
    `Check the product type and the serial number, or pair it with your account. If both are right, ${POWER_CYCLE}`,
  );
}

/** While pairing, the likely cause of a rejected login is what was just entered. */
export function mistypedCredential({ code, reason }: Failure): Failure {
  return failure(
    code,
    reason,
    'Check the address and what you entered. A sticker has a password of its own, which is not that of your home ' +
      'Wi-Fi. By hand, the credential is 88 characters that end in "==".',
  );
}

export function robotVacuum(): Failure {
  return failure(
    'UNSUPPORTED_MODEL',
    'That is a robot vacuum, which Patchbay cannot drive.',
    'Pair a purifier or a fan.',
  );
}

export function mute(address: Address): Failure {
  return failure(
    'CONNECTION_LOST',
    `The purifier at ${format(address)} accepts the login, but no longer answers.`,
    `If that lasts, ${POWER_CYCLE}`,
  );
}

export function invalidAddress({ host, port }: Address): Failure {
  return failure(
    'INVALID_ADDRESS',
    `Host ${JSON.stringify(host)} with port ${port} is not an address.`,
    "Give the purifier's IP address or host name alone, and a port from 1 to 65535. Purifiers use 1883.",
  );
}

export function connectionLost(address: Address, how: 'closed the connection' | 'stopped answering'): Failure {
  return failure(
    'CONNECTION_LOST',
    `The purifier at ${format(address)} ${how}.`,
    'Check that it is plugged in and on the network, then try again.',
  );
}

export function offline(name: string, lastSeen: string | null, cause: Failure): Failure {
  const seen = lastSeen ? `, last seen at ${lastSeen}` : '';
  const code = cause.code === WRONG_CREDENTIAL ? WRONG_CREDENTIAL : 'DEVICE_OFFLINE';
  return failure(code, `${name} is offline${seen}. ${cause.reason}`, cause.nextStep);
}

export function notConfirmed(name: string, summary: string, nightMode: boolean): Failure {
  return failure(
    'NOT_CONFIRMED',
    `${name} did not carry out the command, which was sent twice. It reports: ${summary}.`,
    `${nightMode ? 'Night mode can limit the speed. ' : ''}Check the purifier's display, then try again.`,
  );
}

export function interrupted(name: string, cause: Failure, lastSeen: string | null): Failure {
  const { reason } = cause.code === 'CONNECTION_LOST' ? offline(name, lastSeen, cause) : cause;
  return failure(
    'NOT_CONFIRMED',
    `The command was sent to ${name}, but it is not known whether it took effect. ${reason}`,
    cause.nextStep,
  );
}

export function noReadings(name: string): Failure {
  return failure('NO_READINGS', `${name} is online, but sent no sensor readings.`, 'Try again in a minute.');
}

/** Every command sets absolute values, so repeating one is always safe. */
function failure(code: string, reason: string, nextStep: string): Failure {
  return new Failure({ code, reason, nextStep, retrySafe: true });
}

function format({ host, port }: Address): string {
  return isIPv6(host) ? `[${host}]:${port}` : `${host}:${port}`;
}
