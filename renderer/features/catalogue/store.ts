import { create } from 'zustand';
import type { Problem } from '../../../app/api/trpc.ts';
import type { OfferRef, OfferView } from '../../../app/catalogue/catalogue.ts';
import { api, problemOf } from '../../hub/api.ts';

/** With neither an offer nor a problem, it is still being fetched. */
interface Opening {
  title: string;
  controller: AbortController;
  offer?: OfferView;
  problem?: Problem;
}

/** The frame shows the dialog, so that a bundle can be dropped on any screen. */
export const useOpening = create<{ opening?: Opening }>(() => ({}));

export function openOffer(title: string, ref: OfferRef): Promise<void> {
  return open(title, (signal) => api.catalogue.open.mutate(ref, { signal }));
}

export function openBundle(file: File): Promise<void> {
  // The hub knows an upload by this type, whatever the browser takes the file for.
  const bytes = file.slice(0, file.size, 'application/octet-stream');
  return open(file.name, (signal) => api.catalogue.upload.mutate(bytes, { signal }));
}

export function closeOffer(): void {
  const { opening } = useOpening.getState();
  useOpening.setState({ opening: undefined });
  opening?.controller.abort();
  if (opening?.offer) release(opening.offer);
}

async function open(title: string, fetch: (signal: AbortSignal) => Promise<OfferView>): Promise<void> {
  if (useOpening.getState().opening) return;
  const opening: Opening = { title, controller: new AbortController() };
  const { signal } = opening.controller;
  useOpening.setState({ opening });
  try {
    const offer = await fetch(signal);
    if (signal.aborted) release(offer);
    else useOpening.setState({ opening: { ...opening, offer } });
  } catch (error) {
    if (!signal.aborted) useOpening.setState({ opening: { ...opening, problem: problemOf(error) } });
  }
}

function release({ ref }: OfferView): void {
  // If this is lost, the hub clears the bundle away by itself later.
  if (ref.from === 'bundle') api.catalogue.close.mutate(ref).catch(() => undefined);
}
