import { throwIfAborted } from '../base/error';

const NEVER = new Uint8Array(1);

/** Runs native work that watches `flag`, and waits for it to end even if it is aborted. */
export async function cancellable<Result>(
  signal: AbortSignal | undefined,
  work: (flag: Uint8Array) => Promise<Result>,
): Promise<Result> {
  if (!signal) return work(NEVER);
  throwIfAborted(signal);
  const flag = new Uint8Array(1);
  const cancel = (): void => void Atomics.store(flag, 0, 1);
  signal.addEventListener('abort', cancel);
  try {
    return await work(flag);
  } finally {
    signal.removeEventListener('abort', cancel);
    throwIfAborted(signal);
  }
}
