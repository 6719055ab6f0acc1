import type { ReactNode } from 'react';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { ProgressBar } from '../../ui/progress-bar.tsx';
import { BundleDrop } from './bundle-drop.tsx';
import { OfferDialog } from './offer-dialog.tsx';
import { closeOffer, useOpening } from './store.ts';

export function CatalogueDialogs(): ReactNode {
  const { opening } = useOpening();
  return (
    <>
      <BundleDrop />
      {opening?.offer && <OfferDialog offer={opening.offer} onClose={closeOffer} />}
      {opening && !opening.offer && (
        <Dialog
          title={opening.title}
          description={!opening.problem && 'Opening it. Nothing runs yet.'}
          onClose={closeOffer}
          footer={<Button onClick={closeOffer}>{opening.problem ? 'OK' : 'Cancel'}</Button>}
        >
          {opening.problem ? <ProblemNotice problem={opening.problem} /> : <ProgressBar label="Opening" />}
        </Dialog>
      )}
    </>
  );
}
