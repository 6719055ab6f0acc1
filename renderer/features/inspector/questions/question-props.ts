import type { JsonObject } from '../../../ui/json.ts';

export interface QuestionProps {
  server: string;
  params: JsonObject;
  /** Why the person is asked, in a sentence or two. */
  context: string;
  pending: boolean;
  /** With no result, the question is declined. */
  answer(result?: JsonObject): void;
}
