import { notOneOf } from '../base/arguments';
import { variable } from '../base/platform';
import { backend, native } from './native';

// In the order of native/simd/types.hpp.
const ISAS = ['scalar', 'sse2', 'ssse3', 'avx2', 'avx512', 'neon', 'wasm'] as const;

export type Isa = (typeof ISAS)[number];

export interface Cpu {
  /** What this CPU and operating system can run, narrowest first. */
  readonly supported: readonly Isa[];
  /** The widest of them, unless the environment variable `LANEPACK_ISA` names another. */
  readonly selected: Isa;
  /** What runs the kernels: the native addon, or WebAssembly. */
  readonly backend: 'native' | 'wasm';
  /** Why that one, in words for people. */
  readonly reason: string;
}

const supported: readonly Isa[] = Object.freeze(ISAS.filter((_, i) => native.supportedIsas.includes(i)));

function requireSupported(isa: unknown, name: string): Isa {
  if (supported.includes(isa as Isa)) return isa as Isa;
  throw notOneOf(`${name}, on this CPU,`, supported, isa, 'ERR_UNSUPPORTED_ISA');
}

function select(): Isa {
  const override = variable('LANEPACK_ISA');
  return override ? requireSupported(override, 'LANEPACK_ISA') : supported[supported.length - 1];
}

export const cpu: Cpu = Object.freeze({
  supported,
  selected: select(),
  backend: backend.name,
  reason: backend.reason,
});

/** @internal */
export function isaNumber(isa: Isa): number {
  return ISAS.indexOf(requireSupported(isa, 'isa'));
}

/** @internal */
export const selectedIsa: number = isaNumber(cpu.selected);
