// Decoding speed by size. The codecs that no other beats on both are named.
const [LEFT, RIGHT, TOP, BOTTOM] = [60, 620, 20, 355];

function shape(tag, attributes, ...children) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** Round numbers from 0 to at least `most`. */
function ticksUpTo(most) {
  const power = 10 ** Math.floor(Math.log10(most / 5));
  const step = power * [1, 2, 5, 10].find((factor) => 5 * factor * power >= most * 0.999);
  return Array.from({ length: Math.ceil(most / step) + 1 }, (_, i) => Number((i * step).toPrecision(3)));
}

/** @param {SVGElement} svg @param {{ codec: string, bits: number, decode: number }[]} rows */
export function plot(svg, rows) {
  const [across, up] = ['bits', 'decode'].map((key) => ticksUpTo(Math.max(...rows.map((row) => row[key]))));
  const x = (bits) => LEFT + ((RIGHT - LEFT) * bits) / across.at(-1);
  const y = (speed) => BOTTOM - ((BOTTOM - TOP) * speed) / up.at(-1);
  const label = (text, attributes) => shape('text', { 'text-anchor': 'middle', ...attributes }, String(text));
  const point = ({ codec, bits, decode }) => {
    const isBest = !rows.some((other) => other.bits <= bits && other.decode > decode);
    const dot = shape(
      'circle',
      { cx: x(bits), cy: y(decode), r: 4, class: isBest ? 'best' : '' },
      shape('title', {}, codec),
    );
    return isBest ? [dot, label(codec, { x: x(bits) - 7, y: y(decode) - 4, 'text-anchor': 'end' })] : [dot];
  };
  svg.replaceChildren(
    ...across.flatMap((bits) => [
      shape('line', { x1: x(bits), x2: x(bits), y1: TOP, y2: BOTTOM }),
      label(bits, { x: x(bits), y: BOTTOM + 16 }),
    ]),
    ...up.flatMap((speed) => [
      shape('line', { x1: LEFT, x2: RIGHT, y1: y(speed), y2: y(speed) }),
      label(speed, { x: LEFT - 6, y: y(speed) + 4, 'text-anchor': 'end' }),
    ]),
    label('bits a value', { x: (LEFT + RIGHT) / 2, y: BOTTOM + 36 }),
    label('million values decompressed a second', {
      transform: `translate(14 ${(TOP + BOTTOM) / 2}) rotate(-90)`,
    }),
    ...rows.flatMap(point),
  );
}
