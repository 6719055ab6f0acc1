import { EventEmitter } from 'node:events';

/** Has `on` exactly as Electron declares it for `Real`. */
export class Emitter<Real extends { on: unknown }> {
  readonly events = new EventEmitter();
  readonly on = ((name: string, listener: () => void) => {
    this.events.on(name, listener);
    return this;
  }) as Real['on'];

  /** Emits an event that can be cancelled. Gives whether it went ahead. */
  attempt(name: string, fields: object = {}, ...rest: unknown[]): boolean {
    let isPrevented = false;
    const preventDefault = (): void => {
      isPrevented = true;
    };
    this.events.emit(name, { ...fields, preventDefault }, ...rest);
    return !isPrevented;
  }
}
