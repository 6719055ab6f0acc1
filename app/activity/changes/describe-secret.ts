import { deviceSecrets } from '../../secrets/secret-names.ts';
import type { SecretChange } from '../../secrets/secret-store.ts';
import type { Settings } from '../../settings/schema.ts';
import type { Actor } from './actor.ts';

/** What happened to a secret, from its name alone. */
export function describeSecretChange(name: string, how: SecretChange, by: Actor, { devices }: Settings): string[] {
  const [kind, owner, ...rest] = name.split('/');
  switch (kind) {
    case 'sign-in':
      if (how === 'Deleted') return [`Signed out of server "${owner}"`];
      // The hub's own renewals of a token are no change.
      return by === 'browser' ? [`Signed in to server "${owner}"`] : [];
    case 'server':
      return [`${how} the secret ${rest.join('/')} of server "${owner}"`];
    case 'device': {
      const device = devices.find((each) => name.startsWith(deviceSecrets(each)));
      return [
        `${how} the secret ${rest.slice(1).join('/')} of ${device ? `device "${device.name}"` : `a ${owner} device`}`,
      ];
    }
    case 'assistant':
      return [`${how} the key of provider "${owner}"`];
    case 'monitoring':
      return [
        owner === 'traces' ? `${how} the header ${rest.join('/')} for traces` : `${how} the key for error reports`,
      ];
    default:
      return [`${how} the secret ${name}`];
  }
}
