import { MessagesSquare, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../../../ui/button.tsx';
import { EmptyState } from '../../../ui/empty-state.tsx';
import { FindOllamaButton } from './find-ollama-button.tsx';
import { ProviderDialog } from './provider-dialog.tsx';

export function NoProvider(): ReactNode {
  const [isAdding, setAdding] = useState(false);
  const actions = (
    <>
      <FindOllamaButton />
      <Button variant="primary" icon={Plus} onClick={() => setAdding(true)}>
        Add a provider
      </Button>
    </>
  );
  return (
    <>
      <EmptyState icon={MessagesSquare} title="Use your tools by asking" actions={actions}>
        The assistant needs a model: Ollama on this computer, or OpenAI, Anthropic, Gemini, Groq or any
        OpenAI-compatible address.
      </EmptyState>
      {isAdding && <ProviderDialog onClose={() => setAdding(false)} />}
    </>
  );
}
