import { createAnthropic } from '@ai-sdk/anthropic';
import { createGoogle } from '@ai-sdk/google';
import { createGroq } from '@ai-sdk/groq';
import { createOpenAI } from '@ai-sdk/openai';
import { createOpenAICompatible } from '@ai-sdk/openai-compatible';
import type { LanguageModel } from 'ai';
import type { Endpoint } from '../providers/kinds.ts';

export function languageModel({ kind, url, key }: Endpoint, model: string): LanguageModel {
  const options = {
    baseURL: url,
    // Given no key, the SDK would take one from the environment.
    apiKey: key ?? '',
    // A redirect would carry the key and the conversation to an address that the person never gave.
    fetch: ((input, init) => fetch(input, { ...init, redirect: 'manual' })) satisfies typeof fetch,
  };
  switch (kind) {
    case 'openai':
      return createOpenAI(options).responses(model);
    case 'anthropic':
      return createAnthropic(options)(model);
    case 'gemini':
      return createGoogle(options)(model);
    case 'groq':
      return createGroq(options)(model);
    case 'ollama':
    case 'compatible':
      return createOpenAICompatible({ ...options, name: kind, includeUsage: true })(model);
  }
}
