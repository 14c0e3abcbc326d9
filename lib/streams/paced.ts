import { Transform, type TransformCallback, type TransformOptions } from 'node:stream';
import { requireSignal } from '../base/arguments';
import { inNextTurn, turnIsOver } from '../base/turns';
import type { Steps } from './steps';
import type { TypedTransform } from './typed';

interface Running {
  outputs: Iterator<unknown>;
  done: TransformCallback;
}

/** So that what `outputs` itself throws is caught where its items are. */
function* lazily(outputs: () => Iterable<unknown>): Generator {
  yield* outputs();
}

/**
 * A Transform that heeds back-pressure within a chunk. A plain one would not, and a few compressed
 * kilobytes can hold gigabytes. It also lets the event loop turn, which a pipeline in memory never does.
 */
class PacedTransform<Input> extends Transform {
  readonly #steps: Steps<Input>;
  #running: Running | undefined;
  /** Whether the pump is at work, or will go on by itself. */
  #pumping = false;
  #wanted = false;
  #whenDrained: (() => void) | undefined;

  constructor(steps: Steps<Input>, options: TransformOptions) {
    requireSignal(options.signal);
    // In object mode, a chunk of the wrong type is this stream's error, not an exception in its writer.
    super({ writableObjectMode: true, ...options });
    this.#steps = steps;
  }

  override _transform(chunk: Input, _encoding: string, done: TransformCallback): void {
    this.#start(() => this.#steps.transform(chunk), done);
  }

  override _flush(done: TransformCallback): void {
    this.#start(() => this.#steps.flush(), done);
  }

  override _read(size: number): void {
    this.#wanted = true;
    if (this.#running && !this.#pumping) this.#pump(this.#running);
    if (!this.#running) super._read(size);
  }

  override read(size?: number): unknown {
    const output: unknown = super.read(size);
    if (this.#whenDrained && (this.readableLength === 0 || (output === null && size !== 0))) {
      process.nextTick(this.#whenDrained);
      this.#whenDrained = undefined;
    }
    return output;
  }

  #start(outputs: () => Iterable<unknown>, done: TransformCallback): void {
    this.#pump((this.#running = { outputs: lazily(outputs), done }));
  }

  #pump(running: Running): void {
    const { outputs, done } = running;
    let failure: Error | undefined;
    for (this.#pumping = true; ;) {
      let step: IteratorResult<unknown>;
      try {
        step = outputs.next();
      } catch (error) {
        failure = error as Error;
        break;
      }
      if (this.destroyed) break;
      if (!step.done && !this.#offer(step.value)) {
        this.#pumping = false;
        return;
      }
      if (turnIsOver()) {
        inNextTurn(() => {
          this.#pump(running);
        });
        return;
      }
      if (step.done) break;
    }
    this.#pumping = false;
    this.#running = undefined;
    // An error discards what is buffered, so a reader that is at work gets that first.
    if (failure && this.readableLength > 0 && this.readableFlowing !== null) {
      this.#whenDrained = (): void => {
        done(failure);
      };
    } else {
      done(failure);
    }
  }

  /** Returns whether there is room for more. */
  #offer(output: unknown): boolean {
    this.#wanted = false;
    // A listener may ask for more before push returns.
    return this.push(output) || this.#wanted;
  }
}

export function createPacedStream<Input, Output>(
  steps: Steps<Input, Output>,
  options: TransformOptions,
): TypedTransform<Input, Output> {
  return new PacedTransform(steps, options) as unknown as TypedTransform<Input, Output>;
}

/** Tells the stream's listeners. */
export function announce(stream: TypedTransform<never, unknown>, event: string, value: unknown): void {
  stream.emit(event, value);
}
