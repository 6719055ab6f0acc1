import { FileUp } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import type { Definition } from '../../../../app/automation/workflows/workflow.ts';
import { api } from '../../../hub/api.ts';
import { orToast } from '../../../hub/use-action.ts';
import { Button } from '../../../ui/button.tsx';

/** Enough for the hub to see that a file is past its limit. */
const MOST_BYTES = 1_000_001;

/** Fills the editor from a YAML or JSON file. `name` takes the place of the file's own. */
export function OpenFileButton({ name, onRead }: { name?: string; onRead(definition: Definition): void }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  async function read(file: File): Promise<void> {
    const bytes = new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer());
    const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
    onRead(await api.workflows.read.mutate({ source: file.name, base64, name }));
  }
  return (
    <>
      <Button variant="ghost" icon={FileUp} onClick={() => input.current?.click()}>
        Open a file
      </Button>
      <input
        ref={input}
        hidden
        type="file"
        onChange={({ target }) => {
          if (target.files?.[0]) void orToast(read(target.files[0]));
          target.value = '';
        }}
      />
    </>
  );
}
