import { Canvas, type Colour, type Surface } from './Canvas';

export interface Line {
  x: readonly number[];
  y: readonly number[];
  colour: Colour;
  /** A stem under each point, in place of a line through them. */
  stems?: boolean;
}

interface Props {
  caption: string;
  lines: Line[];
  /** The values at the bottom and the top. By default the lines' own. */
  range?: [number, number];
}

const margin = { left: 40, right: 14, top: 12, bottom: 22 };

export function LinePlot({ caption, lines, range }: Props) {
  return (
    <figure>
      <Canvas class="plot" label={caption} draw={(surface) => draw(surface, lines, range)} />
      <figcaption>{caption}</figcaption>
    </figure>
  );
}

function extentOf(values: number[]): [number, number] {
  const least = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const most = values.reduce((a, b) => Math.max(a, b), least);
  return [least, most > least ? most : least + 1];
}

function ticksOf([least, most]: [number, number], count: number): number[] {
  const power = 10 ** Math.floor(Math.log10((most - least) / count));
  const step = power * ([1, 2, 5].find((times) => (most - least) / (power * times) <= count) ?? 10);
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(6)),
  );
}

function draw({ pen, width, height, colour }: Surface, lines: Line[], range?: [number, number]) {
  const across = extentOf(lines.flatMap((line) => line.x));
  const up = range ?? extentOf(lines.flatMap((line) => line.y));
  const xOf = (x: number) =>
    margin.left + ((x - across[0]) / (across[1] - across[0])) * (width - margin.left - margin.right);
  const yOf = (y: number) =>
    height - margin.bottom - ((y - up[0]) / (up[1] - up[0])) * (height - margin.top - margin.bottom);

  pen.textAlign = 'right';
  for (const tick of ticksOf(up, 4)) {
    pen.fillStyle = colour('rule');
    pen.fillRect(margin.left, Math.round(yOf(tick)), width - margin.left - margin.right, 1);
    pen.fillStyle = colour('muted');
    pen.fillText(String(tick), margin.left - 5, yOf(tick));
  }
  pen.textAlign = 'center';
  ticksOf(across, Math.max(3, width / 70)).forEach((tick) => pen.fillText(String(tick), xOf(tick), height - 10));

  pen.lineWidth = 2;
  for (const line of lines) {
    pen.strokeStyle = colour(line.colour);
    pen.beginPath();
    line.x.forEach((x, i) => {
      if (line.stems) {
        pen.moveTo(xOf(x), yOf(up[0]));
      }
      pen.lineTo(xOf(x), yOf(line.y[i] ?? 0));
    });
    pen.stroke();
  }
}
