import type { ReactNode } from 'react';
import { Fold } from '../fold.tsx';
import { asObject } from '../json.ts';
import { SomeSettings, type SomeSettingsProps } from './some-settings.tsx';

/** A server's whole form. Fields that are marked `advanced` are folded away. */
export function SettingsForm(props: Omit<SomeSettingsProps, 'keys'>): ReactNode {
  const fields = asObject(props.schema.properties);
  const { plain, advanced } = Object.groupBy(Object.keys(fields), (key) =>
    asObject(fields[key]).advanced ? 'advanced' : 'plain',
  );
  return (
    <>
      {plain && <SomeSettings {...props} keys={plain} />}
      {advanced && (
        <Fold label="More settings">
          <SomeSettings {...props} keys={advanced} />
        </Fold>
      )}
    </>
  );
}
