import { useEffect, useRef } from 'react';
import { toast } from 'sonner';
import { useHub } from '../../hub/store.ts';

/** Tells the person at the moment that a first secret goes to a file instead of a keychain. */
export function useSecretsWarning(): void {
  const location = useHub(({ secrets }) => secrets.location);
  const known = useRef(location);
  useEffect(() => {
    if (location === 'file' && known.current === null) {
      toast.warning('Secrets are kept in a file', {
        duration: 10_000,
        description: 'No system keychain is in use. Settings has the details.',
      });
    }
    known.current = location;
  }, [location]);
}
