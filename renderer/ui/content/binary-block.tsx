import { Download } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { toast } from 'sonner';
import { IconButton } from '../button.tsx';
import { saveFile } from '../save-file.ts';
import type { Block } from './blocks.ts';
import { Frame } from './frame.tsx';

type Binary = Extract<Block, { base64: string }>;

const TITLES = { image: 'Image', audio: 'Audio', binary: 'File' };

export function BinaryBlock({ block }: { block: Binary }): ReactNode {
  const { kind, base64, mimeType, uri, bytes } = block;
  // Unlike a blob: URL, a data: URL has no origin, so an SVG opened from it cannot reach the hub.
  const source = useMemo(() => `data:${mimeType};base64,${base64}`, [mimeType, base64]);
  const [broken, setBroken] = useState<Binary>();
  const media = { src: source, onError: () => setBroken(block) };
  return (
    <Frame
      title={TITLES[kind]}
      uri={uri}
      mimeType={mimeType}
      bytes={bytes}
      actions={<IconButton icon={Download} size="sm" label="Save as a file" onClick={() => save(block)} />}
    >
      {kind !== 'binary' && (
        <div className="bg-sunken p-3">
          {broken === block ? (
            <p className="text-muted">This {kind} is damaged, or in a format that the window cannot show.</p>
          ) : kind === 'image' ? (
            <img {...media} alt="Sent by the server" decoding="async" className="max-h-96 rounded-sm object-contain" />
          ) : (
            <audio
              {...media}
              controls
              preload="metadata"
              aria-label="Audio sent by the server"
              className="h-9 w-full max-w-md"
            />
          )}
        </div>
      )}
    </Frame>
  );
}

function save({ kind, base64, uri, mimeType }: Binary): void {
  const name = uri?.split(/[?#]/)[0]?.split('/').at(-1) || `${kind}.${/\/(\w+)/.exec(mimeType ?? '')?.[1] ?? 'bin'}`;
  try {
    saveFile(name, Uint8Array.fromBase64(base64));
  } catch {
    toast.error('Could not save the file', { description: 'The server sent data that is not valid base64.' });
  }
}
