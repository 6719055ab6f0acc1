import { randomBytes } from 'node:crypto';
import type { Settings } from '../../../servers/kit/device-kind.ts';
import { UserError } from '../../errors.ts';
import type { JsonObject } from '../../protocol/messages.ts';
import { formSchema } from '../../upstream/manifests.ts';
import { NO_FIELDS } from '../device-settings.ts';
import type { Paired } from './pairer.ts';
import type { FlowParts, Known, Stage } from './stage.ts';
import { firstStage } from './ways.ts';

const PATIENCE_MS = 15 * 60_000;

/** A stage as the window and the command line show it. */
export interface PairingStep extends Omit<Stage, 'form' | 'submit'> {
  session: string;
  /** Answering an earlier step again is how a person goes back. */
  index: number;
  /** JSON Schema, where secret fields have `secret: true`. */
  form: JsonObject;
  /** The fields of the steps before it. */
  earlierKeys: string[];
}

/** Both are there when a device is paired and another can follow. */
export interface Progress {
  step?: PairingStep;
  paired?: Paired;
}

interface Session {
  stages: Stage[];
  expiry: NodeJS.Timeout;
}

/** The pairings under way. All that they have learned is in memory, and goes when they end or are left alone. */
export class Wizard {
  readonly #parts: FlowParts;
  readonly #sessions = new Map<string, Session>();

  constructor(parts: FlowParts) {
    this.#parts = parts;
  }

  /** `device` names one that is to be paired again. */
  async begin(request: {
    kind?: string;
    way?: string;
    device?: string;
    known?: Omit<Known, 'again'>;
  }): Promise<PairingStep> {
    const again = request.device === undefined ? undefined : this.#parts.devices.get(request.device);
    const stage = await firstStage(this.#parts, request, { ...request.known, again });
    const id = randomBytes(6).toString('hex');
    this.#sessions.set(id, { stages: [stage], expiry: setTimeout(() => this.cancel(id), PATIENCE_MS).unref() });
    return this.resume(id);
  }

  /** The step that a pairing waits at. */
  resume(id: string): PairingStep {
    const { stages } = this.#session(id);
    const { form = NO_FIELDS, submit: _submit, ...shown } = stages.at(-1) as Stage;
    const earlierKeys = stages.slice(0, -1).flatMap((stage) => Object.keys(stage.form?.shape ?? {}));
    return { ...shown, session: id, index: stages.length - 1, form: formSchema(form), earlierKeys };
  }

  /** After a failure, the same step can be answered again. */
  async answer(id: string, index: number, values: Settings, signal: AbortSignal): Promise<Progress> {
    const session = this.#session(id);
    const stage = session.stages[index];
    if (!stage) throw ended();
    const next = await stage.submit(values, signal);
    if ('submit' in next) {
      session.stages = [...session.stages.slice(0, index + 1), next];
      return { step: this.resume(id) };
    }
    const { more, ...paired } = next;
    if (more && this.#sessions.has(id)) {
      session.stages = [more];
      return { paired, step: this.resume(id) };
    }
    this.cancel(id);
    return { paired };
  }

  cancel(id: string): void {
    clearTimeout(this.#sessions.get(id)?.expiry);
    this.#sessions.delete(id);
  }

  #session(id: string): Session {
    const session = this.#sessions.get(id);
    if (!session) throw ended();
    session.expiry.refresh();
    return session;
  }
}

function ended(): UserError {
  return new UserError(
    'PAIRING_ENDED',
    'That pairing is over. One is kept for 15 minutes, and not past a restart.',
    'Start it again.',
  );
}
