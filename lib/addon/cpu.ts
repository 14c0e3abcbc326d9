import { notOneOf } from '../base/arguments';
import { native } from './native';

// In the order of native/simd/types.hpp.
const ISAS = ['scalar', 'sse2', 'ssse3', 'avx2', 'avx512', 'neon'] as const;

export type Isa = (typeof ISAS)[number];

export interface Cpu {
  /** What this CPU and operating system can run, narrowest first. */
  readonly supported: readonly Isa[];
  /** The widest of them, unless the environment variable `LANEPACK_ISA` names another. */
  readonly selected: Isa;
}

const supported: readonly Isa[] = Object.freeze(ISAS.filter((_, i) => native.supportedIsas.includes(i)));

function requireSupported(isa: unknown, name: string): Isa {
  if (supported.includes(isa as Isa)) return isa as Isa;
  throw notOneOf(`${name}, on this CPU,`, supported, isa, 'ERR_UNSUPPORTED_ISA');
}

function select(): Isa {
  const override = process.env.LANEPACK_ISA;
  return override ? requireSupported(override, 'LANEPACK_ISA') : supported[supported.length - 1];
}

export const cpu: Cpu = Object.freeze({ supported, selected: select() });

/** @internal */
export function isaNumber(isa: Isa): number {
  return ISAS.indexOf(requireSupported(isa, 'isa'));
}

/** @internal */
export const selectedIsa: number = isaNumber(cpu.selected);
