// On the web, results are often posted to a worker or given to a byte stream, which takes their whole buffer. So none share one.
import type { Bytes } from '../base/platform';

export const pooledBytes: (size: number) => Bytes | undefined = () => undefined;
