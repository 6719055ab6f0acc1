import { useEffect, useEffectEvent, useRef, useState } from 'react';
import type { PairedView } from '../../../../app/api/routers/devices.ts';
import type { Problem } from '../../../../app/api/trpc.ts';
import type { PairingStep } from '../../../../app/devices/pairing/wizard.ts';
import { api, problemOf } from '../../../hub/api.ts';
import { asObject } from '../../../ui/json.ts';
import { initialValue } from '../../../ui/schema-form/initial-value.ts';
import type { PairRequest } from '../store.ts';

type Values = Record<string, unknown>;

/** A step, with what has been typed into it. */
export interface Draft {
  step: PairingStep;
  values: Values;
}

interface Pairing {
  /** The steps so far. The last is the one to show. */
  drafts: Draft[];
  pending: boolean;
  problem?: Problem;
  edit(values: Values): void;
  answer(values: Values): Promise<void>;
  back(): void;
}

/** Walks the hub's steps. Leaving calls the pairing off, so that nothing is saved behind the person's back. */
export function usePairing(
  { found, device, way }: PairRequest,
  onPaired: (device: PairedView, hasMore: boolean) => void,
): Pairing {
  const [drafts, setDrafts] = useState<Draft[]>([]);
  const [{ pending, problem }, setOutcome] = useState<{ pending: boolean; problem?: Problem }>({ pending: false });
  const lifetime = useRef<AbortSignal>(undefined);
  /** The last address step that was left with Back, as one does to correct a credential. */
  const left = useRef<Draft>(undefined);

  const begin = useEffectEvent(async (signal: AbortSignal) => {
    const step = await api.devices.wizard.begin.mutate({ kind: found?.kind, known: found, device, way });
    // If this fails, the hub forgets the pairing by itself.
    const cancel = (): void => void api.devices.wizard.cancel.mutate({ session: step.session }).catch(() => {});
    if (signal.aborted) return cancel();
    signal.addEventListener('abort', cancel);
    setDrafts([draftOf(step)]);
  });
  useEffect(() => {
    const controller = new AbortController();
    lifetime.current = controller.signal;
    begin(controller.signal).catch((error) => setOutcome({ pending: false, problem: problemOf(error) }));
    return () => controller.abort();
  }, []);

  async function answer(values: Values): Promise<void> {
    const current = drafts.at(-1);
    if (pending || !current) return;
    setOutcome({ pending: true });
    try {
      const { session, index } = current.step;
      const { step, paired } = await api.devices.wizard.answer.mutate(
        { session, index, values },
        { signal: lifetime.current },
      );
      if (step) setDrafts((earlier) => [...(paired ? [] : earlier), resumed(step, left.current)]);
      if (paired) onPaired(paired, step !== undefined);
      setOutcome({ pending: false });
    } catch (error) {
      setOutcome({ pending: false, problem: problemOf(error) });
    }
  }

  return {
    drafts,
    pending,
    problem,
    answer,
    edit: (values) => setDrafts((all) => all.map((draft) => (draft === all.at(-1) ? { ...draft, values } : draft))),
    back() {
      const current = drafts.at(-1);
      if (current && 'host' in asObject(current.step.form.properties)) left.current = current;
      setDrafts((all) => all.slice(0, -1));
      setOutcome({ pending: false });
    },
  };
}

function resumed(step: PairingStep, left: Draft | undefined): Draft {
  const gist = ({ title, form, values, warnings }: PairingStep): string =>
    JSON.stringify([title, form, values, warnings]);
  return left && gist(left.step) === gist(step) ? { step, values: left.values } : draftOf(step);
}

function draftOf(step: PairingStep): Draft {
  const given = Object.entries(step.values ?? {}).filter(([, value]) => value !== undefined);
  return { step, values: { ...asObject(initialValue(step.form)), ...Object.fromEntries(given) } };
}
