import { getSystemErrorMap } from 'node:util';
import { LanepackError, messageOf } from '../base/error';

/** Says in words why the system refused to `action` a file. */
export function fileError(action: string, file: string, cause: unknown): LanepackError {
  if (cause instanceof LanepackError) return cause;
  const reason =
    getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? messageOf(cause);
  return new LanepackError('ERR_FILE', `cannot ${action} ${file}: ${reason}`, { cause });
}
