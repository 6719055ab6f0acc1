import { type ReactNode, useState } from 'react';
import type { Choice, OfferView, Preview } from '../../../app/catalogue/catalogue.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { ExternalLink } from '../../ui/external-link.tsx';
import { Field } from '../../ui/field.tsx';
import { Input } from '../../ui/input.tsx';
import { asObject } from '../../ui/json.ts';
import { Notice } from '../../ui/notice.tsx';
import { initialValue } from '../../ui/schema-form/initial-value.ts';
import { SettingsForm } from '../../ui/schema-form/settings-form.tsx';
import { validate } from '../../ui/schema-form/validate.ts';
import { showFirstError } from '../../ui/show-first-error.ts';
import { checkId } from '../servers/draft.ts';
import { FirstStartDialog } from './first-start-dialog.tsx';
import { PreviewDialog } from './preview-dialog.tsx';

/** The three steps of adding from any source: the form, the command that it makes, and the first start. */
export function OfferDialog({ offer, onClose }: { offer: OfferView; onClose(): void }): ReactNode {
  const { ref, title, version, description, homepage, notes, form } = offer;
  const [id, setId] = useState(offer.suggestedId);
  const [values, setValues] = useState(() => asObject(initialValue(form)));
  const [lack, setLack] = useState(offer.lack);
  const [isChecked, setChecked] = useState(false);
  const [preview, setPreview] = useState<Preview>();
  const [isAdded, setAdded] = useState(false);
  const choice: Choice = { ref, id, values };
  const errors = validate(form, values);

  const recheck = useAction(async () => setLack((await api.catalogue.open.mutate(ref)).lack));
  const next = useAction(async () => {
    setChecked(true);
    if (checkId(id) || Object.keys(errors).length > 0) return showFirstError();
    setPreview(await api.catalogue.preview.query(choice));
  });

  if (isAdded) return <FirstStartDialog id={id} onClose={onClose} />;
  if (preview) {
    const back = (): void => setPreview(undefined);
    return (
      <PreviewDialog choice={choice} preview={preview} onBack={back} onAdded={() => setAdded(true)} onClose={onClose} />
    );
  }
  return (
    <Dialog
      title={title}
      description={
        <>
          {description} {version && `Version ${version}. `}
          {homepage && <ExternalLink href={homepage}>Website</ExternalLink>}
        </>
      }
      onClose={onClose}
      onSubmit={next.run}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={lack !== null} pending={next.pending}>
            Continue
          </Button>
        </>
      }
    >
      {lack && (
        <Notice
          tone="warning"
          title={lack.reason}
          action={
            <Button size="sm" pending={recheck.pending} onClick={() => recheck.run()}>
              Check again
            </Button>
          }
        >
          {lack.nextStep}
        </Notice>
      )}
      {notes.length > 0 && <Notice>{notes.join(' ')}</Notice>}
      <Field label="Name" help="The names of its tools begin with this." error={isChecked ? checkId(id) : undefined}>
        <Input value={id} onChange={({ target }) => setId(target.value)} />
      </Field>
      <SettingsForm schema={form} value={values} onChange={setValues} errors={isChecked ? errors : {}} />
      <ProblemNotice problem={next.problem ?? recheck.problem} />
    </Dialog>
  );
}
