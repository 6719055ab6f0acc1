import { Radar } from 'lucide-react';
import type { ReactNode } from 'react';
import { toast } from 'sonner';
import { api } from '../../../hub/api.ts';
import { orToast, useAction } from '../../../hub/use-action.ts';
import { Button } from '../../../ui/button.tsx';
import { formatCount } from '../../../ui/format.ts';

export function FindOllamaButton(): ReactNode {
  const find = useAction(() => orToast(findOllama()));
  return (
    <Button icon={Radar} pending={find.pending} onClick={find.run}>
      Find Ollama
    </Button>
  );
}

async function findOllama(): Promise<void> {
  const { models } = await api.providers.findOllama.mutate({});
  toast.success(`Found Ollama, with ${formatCount(models.length, 'model')}.`, {
    description: models.length === 0 && 'Get one that can use tools with “ollama pull”.',
  });
}
