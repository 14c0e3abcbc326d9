// Builds data whose checksums are right and whose contents need not be.
import { checksumOf } from '../../lib/container/chunks';
import { FrameWriter, type StreamKind } from '../../lib/streams/frames';

const FOOTER_BYTES = 88;

export const uint32s = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
export const withChecksum = (bytes: Uint8Array) => Buffer.concat([bytes, uint32s(checksumOf(bytes))]);

export function streamOf(kind: StreamKind, ...payloads: Uint8Array[]) {
  const frames = new FrameWriter(kind);
  return Buffer.concat([...payloads.map((payload) => frames.frameOf(payload)), frames.endMark()]);
}

/** For an index of under 16 KiB. `change` edits its body and its footer in place. */
export function changedIndex(file: Buffer, change: (body: Buffer, footer: Buffer) => void) {
  const body = Buffer.from(file.subarray(0, -FOOTER_BYTES - 4));
  const footer = Buffer.from(file.subarray(-FOOTER_BYTES, -4));
  change(body, footer);
  return Buffer.concat([withChecksum(body), withChecksum(footer)]);
}
