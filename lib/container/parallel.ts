import { throwIfAborted } from '../base/error';
import { runnerCount } from '../base/platform';
import { pause, turnIsOver } from '../base/turns';

const RUNNERS = runnerCount();

/**
 * Starts work(i) for each i below `count`, in order, a few at a time. Each runner has work of its own from
 * `createRunner`. Returns early, once running work has ended, if any fails or gives false. Of several failures, it
 * throws the one with the least i.
 */
export async function inParallel(
  count: number,
  signal: AbortSignal | undefined,
  createRunner: () => (i: number) => Promise<unknown>,
): Promise<void> {
  // This starts the clock, if nothing else has in this turn.
  turnIsOver();
  let next = 0;
  let stopped = false;
  const failures: { i: number; error: unknown }[] = [];
  const run = async (): Promise<void> => {
    let i = count;
    try {
      const work = createRunner();
      for (;;) {
        // The first piece of work starts within the call.
        if (next > 0 && turnIsOver()) await pause();
        if (next === count || stopped) break;
        throwIfAborted(signal);
        if ((await work((i = next++))) === false) stopped = true;
      }
    } catch (error) {
      stopped = true;
      failures.push({ i, error });
    }
  };
  await Promise.all(Array.from({ length: Math.min(RUNNERS, count) }, run));
  if (failures.length > 0) throw failures.sort((a, b) => a.i - b.i)[0].error;
  throwIfAborted(signal);
}
