interface ProviderKind {
  label: string;
  /** The base URL, unless the person gives another. */
  url: string | null;
  needsKey: boolean;
  /** Whether its wire format has room for an image in a tool's result. */
  takesResultImages: boolean;
}

export const PROVIDER_KINDS = {
  ollama: { label: 'Ollama', url: 'http://127.0.0.1:11434/v1', needsKey: false, takesResultImages: false },
  openai: { label: 'OpenAI', url: 'https://api.openai.com/v1', needsKey: true, takesResultImages: true },
  anthropic: { label: 'Anthropic', url: 'https://api.anthropic.com/v1', needsKey: true, takesResultImages: true },
  gemini: {
    label: 'Gemini',
    url: 'https://generativelanguage.googleapis.com/v1beta',
    needsKey: true,
    takesResultImages: true,
  },
  groq: { label: 'Groq', url: 'https://api.groq.com/openai/v1', needsKey: true, takesResultImages: false },
  compatible: { label: 'OpenAI-compatible', url: null, needsKey: false, takesResultImages: false },
} satisfies Record<string, ProviderKind>;

export type Kind = keyof typeof PROVIDER_KINDS;

export const KINDS = Object.keys(PROVIDER_KINDS) as [Kind, ...Kind[]];

/** All that it takes to reach a provider. It never leaves the hub. */
export interface Endpoint {
  name: string;
  kind: Kind;
  url: string;
  key: string | undefined;
}
