import { EventEmitter } from 'node:events';
import { z } from 'zod';
import { describeIssues, readText, readVersioned, writeJson } from '../../servers/kit/files/json-file.ts';
import { messageOf, UserError } from '../errors.ts';
import { log } from '../log.ts';
import { type Rule, ruleSchema } from './rule.ts';

const VERSION = 1;
const fileSchema = z.looseObject({
  version: z.literal(VERSION),
  rules: z
    .array(ruleSchema)
    .refine((rules) => new Set(rules.map(({ id }) => id)).size === rules.length, 'two of them share an id'),
});
type RulesFile = z.output<typeof fileSchema>;

/** The rules, and how far each has got. A file that cannot be read is never replaced, and stops nothing else. */
export class RuleStore extends EventEmitter<{ change: [] }> {
  readonly #path: string;
  #file: RulesFile = { version: VERSION, rules: [] };
  /** As it was last read or written. Any other text was edited by hand. */
  #text: string | undefined;
  #unreadable: unknown;
  #unwritable: unknown;

  constructor(path: string) {
    super();
    this.#path = path;
    this.refresh();
  }

  /** None while the file cannot be read, since a run that is not recorded could happen twice. */
  get rules(): readonly Rule[] {
    return this.#unreadable ? [] : this.#file.rules;
  }

  get problem(): string | undefined {
    if (this.#unreadable) return `No schedule or trigger runs. ${messageOf(this.#unreadable)}`;
    return this.#unwritable ? messageOf(this.#unwritable) : undefined;
  }

  find(id: string): Rule | undefined {
    return this.rules.find((rule) => rule.id === id);
  }

  /** The rules as the file has them now. Throws if it cannot be read. */
  read(): readonly Rule[] {
    this.refresh();
    if (this.#unreadable) throw this.#unreadable;
    return this.#file.rules;
  }

  /** Takes up an edit made by hand, or a file that was mended. */
  refresh(): void {
    const [file, problem] = [this.#file, this.problem];
    try {
      const text = readText(this.#path);
      if (text !== this.#text)
        this.#file = readVersioned(this.#path, VERSION, fileSchema) ?? { version: VERSION, rules: [] };
      this.#text = text;
      this.#unreadable = undefined;
    } catch (error) {
      this.#unreadable = error;
    }
    if (this.problem && this.problem !== problem) log.warn(this.problem);
    if (this.#file !== file || this.problem !== problem) this.emit('change');
  }

  /** Saves a change before it takes effect. */
  update(change: (rules: readonly Rule[]) => Rule[]): void {
    const rules = change(this.read());
    const checked = fileSchema.safeParse({ ...this.#file, rules });
    if (!checked.success) {
      const reason = `That cannot be saved: ${describeIssues(checked.error)}.`;
      throw new UserError('BAD_INPUT', reason, 'Correct it and try again.');
    }
    this.#write(checked.data);
    this.#file = checked.data;
    this.emit('change');
  }

  /** Records what has happened to a rule. That holds at once, so a full disk neither stops a run nor repeats it. */
  note(id: string, news: Partial<Rule>): void {
    this.refresh();
    const rules = this.#file.rules.map((rule) => (rule.id === id ? { ...rule, ...news } : rule));
    this.#file = { ...this.#file, rules };
    try {
      if (!this.#unreadable) this.#write(this.#file);
    } catch (error) {
      this.#unwritable = error;
    }
    this.emit('change');
  }

  #write(file: RulesFile): void {
    writeJson(this.#path, file);
    this.#text = readText(this.#path);
    this.#unwritable = undefined;
  }
}
