import { z } from 'zod';
import { EditableFile } from './editable-file.ts';
import { type Rule, ruleSchema } from './rule.ts';

const VERSION = 1;
const schema = z.looseObject({
  version: z.literal(VERSION),
  rules: z
    .array(ruleSchema)
    .refine((rules) => new Set(rules.map(({ id }) => id)).size === rules.length, 'two of them share an id'),
});

/** The rules, and how far each has got. */
export class RuleStore extends EditableFile<z.output<typeof schema>> {
  constructor(path: string) {
    super(path, { schema, empty: { version: VERSION, rules: [] }, consequence: 'No schedule or trigger runs.' });
  }

  /** None while the file cannot be read, since a run that is not recorded could happen twice. */
  get rules(): readonly Rule[] {
    return this.known.rules;
  }

  find(id: string): Rule | undefined {
    return this.rules.find((rule) => rule.id === id);
  }

  /** The rules as the file has them now. Throws if it cannot be read. */
  read(): readonly Rule[] {
    return this.load().rules;
  }

  update(change: (rules: readonly Rule[]) => Rule[]): void {
    this.save((file) => ({ ...file, rules: change(file.rules) }));
  }

  /** Records what has happened to a rule. That holds at once, so a full disk neither stops a run nor repeats it. */
  note(id: string, news: Partial<Rule>): void {
    this.keep((file) => ({ ...file, rules: file.rules.map((rule) => (rule.id === id ? { ...rule, ...news } : rule)) }));
  }
}
