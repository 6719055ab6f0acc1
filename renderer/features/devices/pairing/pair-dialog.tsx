import { type ReactNode, useEffect, useRef, useState } from 'react';
import { toast } from 'sonner';
import type { PairedView } from '../../../../app/api/routers/devices.ts';
import type { PairingStep } from '../../../../app/devices/pairing/wizard.ts';
import { ProblemNotice } from '../../../hub/problem-notice.tsx';
import { Button } from '../../../ui/button.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { Notice } from '../../../ui/notice.tsx';
import { validate } from '../../../ui/schema-form/validate.ts';
import { showFirstError } from '../../../ui/show-first-error.ts';
import type { PairRequest } from '../store.ts';
import { Choices } from './choices.tsx';
import { StepForm } from './step-form.tsx';
import { usePairing } from './use-pairing.ts';

export function PairDialog({ onClose, ...request }: PairRequest & { onClose(): void }): ReactNode {
  const verb = request.device === undefined ? 'Added' : 'Re-paired';
  const [done, setDone] = useState<{ device: PairedView; hasMore: boolean }>();
  const [checked, setChecked] = useState<PairingStep>();
  const { drafts, pending, problem, edit, answer, back } = usePairing(request, (device, hasMore) => {
    if (hasMore || device.warnings.length > 0) return setDone({ device, hasMore });
    toast.success(`${verb} ${device.name}`, { description: 'Your clients can use it now.' });
    onClose();
  });
  const draft = drafts.at(-1);

  if (done) {
    return (
      <Dialog
        key="done"
        title={`${verb} ${done.device.name}`}
        description="Your clients can use it now."
        onClose={onClose}
        footer={
          <>
            {done.hasMore && <Button onClick={() => setDone(undefined)}>Add another from this account</Button>}
            <Button variant="primary" onClick={onClose}>
              Done
            </Button>
          </>
        }
      >
        {done.device.warnings.length > 0 && <Warnings texts={done.device.warnings} />}
      </Dialog>
    );
  }
  if (!draft) {
    return (
      problem && (
        <Dialog title="Pairing cannot start" onClose={onClose}>
          <ProblemNotice problem={problem} />
        </Dialog>
      )
    );
  }

  const { step } = draft;
  const { choice } = step;
  const typed = Object.fromEntries(
    Object.entries(draft.values).filter(([, value]) => value !== '' && value !== undefined),
  );
  const errors = validate(step.form, typed);

  function submit(): void {
    setChecked(step);
    if (Object.keys(errors).length > 0) showFirstError();
    else void answer(typed);
  }

  return (
    <Dialog
      title={step.title}
      description={step.description}
      onClose={onClose}
      onSubmit={submit}
      footer={
        <>
          {drafts.length > 1 && (
            <Button variant="ghost" disabled={pending} onClick={back} className="mr-auto">
              Back
            </Button>
          )}
          <Button onClick={onClose}>Cancel</Button>
          {step.optional && (
            <Button disabled={pending} onClick={() => answer({})}>
              Skip for now
            </Button>
          )}
          {!choice && (
            <Button type="submit" variant="primary" singleClick pending={pending}>
              {step.action ?? 'Next'}
            </Button>
          )}
        </>
      }
    >
      <StepBody key={step.index}>
        <Warnings texts={step.warnings ?? []} />
        {choice ? (
          <Choices options={choice.options} onChoose={(value) => answer({ [choice.key]: value })} />
        ) : (
          <StepForm {...draft} onChange={edit} errors={checked === step ? errors : {}} />
        )}
      </StepBody>
      <ProblemNotice problem={problem} />
    </Dialog>
  );
}

/** Takes the focus as it appears, since the control that had it has gone with the step before. */
function StepBody({ children }: { children: ReactNode }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => box.current?.querySelector<HTMLElement>('input, button:enabled')?.focus(), []);
  return (
    <div ref={box} className="flex flex-col gap-4">
      {children}
    </div>
  );
}

function Warnings({ texts }: { texts: string[] }): ReactNode {
  if (texts.length === 0) return null;
  return (
    <Notice tone="warning">
      {[...new Set(texts)].map((text) => (
        <p key={text}>{text}</p>
      ))}
    </Notice>
  );
}
