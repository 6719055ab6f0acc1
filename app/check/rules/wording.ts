import { isObject, type JsonObject, objectOf } from '../../protocol/messages.ts';
import { inEachTool, inServer, type Rule } from './rule.ts';

const CLAUDE_CODE_TEXT = 4096;

function isBlank(text: unknown): boolean {
  return typeof text !== 'string' || !text.trim();
}

/** A nullable argument often has its description in a branch, and what a reference leads to may have one. */
function isDescribed({ description, $ref, anyOf, oneOf, allOf }: JsonObject): boolean {
  return !isBlank(description) || $ref !== undefined || [anyOf, oneOf, allOf].flat().filter(isObject).some(isDescribed);
}

function tooLong(text: unknown): string | false {
  return typeof text === 'string' && text.length > CLAUDE_CODE_TEXT && `${text.length} characters`;
}

/** What a model is told. */
export const WORDING_RULES: Rule[] = [
  {
    id: 'description-length',
    level: 'cut',
    clients: ['claude-code'],
    problem: 'A description is cut at 4,096 characters.',
    fix: 'Shorten it, with what matters first.',
    find: inEachTool(({ description }) => tooLong(description)),
  },
  {
    id: 'instructions-length',
    level: 'cut',
    clients: ['claude-code'],
    problem: "The server's instructions are cut at 4,096 characters.",
    fix: 'Shorten them, with what matters first.',
    find: inServer(({ instructions }) => tooLong(instructions)),
  },
  {
    id: 'description',
    level: 'missing',
    clients: [],
    problem: 'A tool has no description.',
    fix: 'Say what it does, and when to use it.',
    find: inEachTool(({ description }) => isBlank(description)),
  },
  {
    id: 'argument-description',
    level: 'missing',
    clients: [],
    problem: 'An argument has no description.',
    fix: 'Say what it means, with its unit and its limits.',
    find: inEachTool(({ inputSchema }) =>
      Object.entries(objectOf(objectOf(inputSchema).properties)).flatMap(([name, property]) =>
        isObject(property) && !isDescribed(property) ? name : [],
      ),
    ),
  },
  {
    id: 'annotations',
    level: 'missing',
    clients: [],
    problem: 'A tool does not say whether it changes anything, so clients treat it as destructive.',
    fix: 'Give it "annotations" with "readOnlyHint" or "destructiveHint".',
    find: inEachTool(
      ({ annotations }) => !['readOnlyHint', 'destructiveHint'].some((hint) => hint in objectOf(annotations)),
    ),
  },
];
