// The module comes inside the script, so that no bundler or server has to be told of a second file.
import { LanepackError, messageOf } from '../../base/error';

/** Gzipped, in base64. scripts/bundle.js puts it in. */
declare const PACKED_MODULE: string;

async function compile(): Promise<WebAssembly.Module> {
  try {
    const text = atob(PACKED_MODULE);
    const packed = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
    const bytes = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'));
    return await WebAssembly.compile(await new Response(bytes).arrayBuffer());
  } catch (cause) {
    throw new LanepackError(
      'ERR_NO_BINARY',
      `lanepack/web needs WebAssembly, with SIMD and exceptions: ${messageOf(cause)}`,
      { cause },
    );
  }
}

export const module: WebAssembly.Module = await compile();
