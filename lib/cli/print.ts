import { inspect } from 'node:util';

/** The start of some text, in quotes. */
export function quoted(text: unknown): string {
  return inspect(text, { maxStringLength: 40 });
}

/** Escapes control characters, so that a file's name or text cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n]/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

export function grouped(number: number): string {
  return Math.round(number).toLocaleString('en-US');
}

/** A positive width aligns its cell left, a negative one right. */
export function row(widths: readonly number[], cells: readonly string[]): string {
  return cells
    .map((cell, i) => (widths[i] > 0 ? cell.padEnd(widths[i]) : cell.padStart(-widths[i])))
    .join('  ')
    .trimEnd();
}
