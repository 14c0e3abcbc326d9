import type { BuilderHandle } from '../../../binding';
import { native } from '../../addon/native';
import { textOf } from '../../base/platform';
import { pause, turnIsOver } from '../../base/turns';

interface Options {
  count: number;
  stem: ((word: string) => string) | undefined;
  /** Called after a batch. It may move the inverter's lists to the scratch file. */
  relieve: (inverter: number) => Promise<void>;
}

async function stemsOf(words: Uint8Array, stem: (word: string) => string): Promise<string> {
  const all = textOf(words).split('\0');
  for (let i = 0; i < all.length - 1; i++) {
    all[i] = stem(all[i]);
    if (i % 256 === 0 && turnIsOver()) await pause();
  }
  return all.join('\0');
}

/** A builder's inverters, which take its batches on the thread pool. They are collected in the order that they began. */
export class Inverters {
  readonly #handle: BuilderHandle;
  readonly #options: Options;
  readonly #idle: number[];
  readonly #running: { inverter: number; done: Promise<void> }[] = [];
  /** The one whose batch ended within a document, and which has to take the rest. */
  #midDocument: number | undefined;
  /** A batch was lost, so the index cannot be written. */
  #fault: { error: unknown } | undefined;
  /** Lists could not be moved out of memory, but are still there. */
  #setback: { error: unknown } | undefined;

  constructor(handle: BuilderHandle, options: Options) {
    this.#handle = handle;
    this.#options = options;
    this.#idle = Array.from({ length: options.count }, (_, inverter) => inverter);
  }

  /** Hands over the builder's batch, once an inverter is free. If `continues`, its last document goes on in the next. */
  async start(continues: boolean): Promise<void> {
    while (this.#running.length > 0 && (this.#idle.length === 0 || this.#midDocument !== undefined))
      await this.#collectOldest();
    if (this.#fault) throw this.#fault.error;
    const [inverter] = this.#idle.splice(
      this.#midDocument === undefined ? 0 : this.#idle.indexOf(this.#midDocument),
      1,
    );
    this.#midDocument = continues ? inverter : undefined;
    const done = this.#invert(inverter, continues).catch(
      (error: unknown) => void (this.#fault ??= { error }),
    );
    this.#running.push({ inverter, done });
  }

  /** Throws a setback, once. */
  report(): void {
    const setback = this.#setback;
    this.#setback = undefined;
    if (setback) throw setback.error;
  }

  async finish(): Promise<void> {
    while (this.#running.length > 0) await this.#collectOldest();
    if (this.#fault) throw this.#fault.error;
  }

  async #invert(inverter: number, continues: boolean): Promise<void> {
    const { stem, relieve } = this.#options;
    const words = await native.cutBatch(this.#handle, inverter, Number(continues));
    if (words && stem)
      await native.invertBatch(this.#handle, inverter, Number(continues), await stemsOf(words, stem));
    if (!continues) await relieve(inverter).catch((error: unknown) => void (this.#setback = { error }));
  }

  async #collectOldest(): Promise<void> {
    const [{ inverter, done }] = this.#running.splice(0, 1);
    await done;
    native.collectBatch(this.#handle, inverter);
    this.#idle.push(inverter);
  }
}
