import { PackageOpen } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { toast } from 'sonner';
import { Button } from '../../ui/button.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { openBundle } from './store.ts';

const ENDINGS = ['.mcpb', '.dxt'];

export function OpenBundleButton(): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button icon={PackageOpen} onClick={() => picker.current?.click()}>
        Open a bundle
      </Button>
      <input
        ref={picker}
        hidden
        type="file"
        accept={ENDINGS.join()}
        onChange={({ target }) => {
          const [file] = target.files ?? [];
          if (file) void openBundle(file);
          // So that the same file can be chosen again.
          target.value = '';
        }}
      />
    </>
  );
}

/** Takes a bundle that is dropped anywhere on the window, unless a dialog is open or a field takes it first. */
export function BundleDrop(): ReactNode {
  const [isOver, setOver] = useState(false);

  useEffect(() => {
    const listening = new AbortController();
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      const isFree = !event.defaultPrevented && !document.querySelector('[role=dialog], [role=alertdialog]');
      // Otherwise the browser would leave the page for the file.
      event.preventDefault();
      // Leaving one element for another is no leaving.
      setOver(isFree && (event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null)));
      if (isFree && event.type === 'drop') receive([...event.dataTransfer.files]);
    };
    for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, onDrag, listening);
    return () => listening.abort();
  }, []);

  return (
    isOver && (
      <div className="pointer-events-none fixed inset-0 z-50 flex bg-canvas p-6">
        <div className="flex flex-1 rounded-xl border-2 border-accent border-dashed">
          <EmptyState icon={PackageOpen} title="Drop a bundle to open it">
            Nothing runs until you have seen its command.
          </EmptyState>
        </div>
      </div>
    )
  );
}

function receive(files: File[]): void {
  const [file, another] = files;
  if (another) toast.error('Drop one bundle at a time.');
  else if (file && ENDINGS.some((ending) => file.name.toLowerCase().endsWith(ending))) void openBundle(file);
  else toast.error('That is not a bundle.', { description: "A bundle's name ends in .mcpb." });
}
