import { useState } from 'preact/hooks';
import { relaxRhythm, type Curve } from '../../api/rhythm';
import { useLoad, useSettled } from '../../api/useLoad';
import { Canvas, type Surface } from '../../components/Canvas';
import { Slider, Switch, TextField } from '../../components/Fields';
import { LinePlot } from '../../components/LinePlot';
import { Outcome } from '../../components/Outcome';

export default function NetworkRoom() {
  const [typed, setTyped] = useState({ text: '1.1 2.0 2.9', peak: 4, decay: -1, hasSums: true, free: 1 });
  const settled = useSettled(typed);
  const count = typed.text.trim().split(/[\s;]+/).length;
  const change = (changed: Partial<typeof typed>) => setTyped({ ...typed, ...changed });
  const relaxed = useLoad(
    (signal) => {
      const { text, peak, decay, hasSums, free } = settled;
      const durations = text
        .trim()
        .split(/[\s;]+/)
        .map((word) => Number(word.replace(/,$/, '').replace(',', '.')) || 0);
      return relaxRhythm(
        { durations, peak, decay, withoutSumCells: !hasSums, free: Math.min(free, durations.length), stateSpace: true },
        signal,
      );
    },
    [settled],
  );

  return (
    <>
      <p class="muted">
        A network in which neighbouring durations, and their sums, pull each other towards whole-number ratios, but only
        when they are near one already.
      </p>
      <div class="fields">
        <TextField label="Durations" value={typed.text} onChange={(text) => change({ text })} wide />
        <Slider label="Peak" range={[2, 12, 1]} value={typed.peak} onChange={(peak) => change({ peak })} />
        <Slider label="Decay" range={[-3, -1, 0.25]} value={typed.decay} onChange={(decay) => change({ decay })} />
        <Slider
          label="Free duration"
          range={[1, count, 1]}
          value={Math.min(typed.free, count)}
          onChange={(free) => change({ free })}
        />
        <Switch label="Sum cells" value={typed.hasSums} onChange={(hasSums) => change({ hasSums })} />
      </div>
      <Outcome of={relaxed} waiting="Relaxing…">
        {({ durations, iterations, potential, stateSpace }) => (
          <>
            <p class="notice" role="status">
              After {iterations} iterations: {durations.map((duration) => duration.toFixed(2)).join('  ')}
            </p>
            <div class="plots">
              <LinePlot
                caption="Clamping: the free duration can rest in the valleys of its potential"
                lines={[{ ...potential, colour: 'accent' }]}
              />
              <figure>
                <Canvas class="plot tall" label="The state space" draw={(surface) => drawPaths(surface, stateSpace)} />
                <figcaption>Where rhythms of three durations come to rest: the first across, the second up</figcaption>
              </figure>
            </div>
          </>
        )}
      </Outcome>
    </>
  );
}

function drawPaths({ pen, width, height, colour }: Surface, paths: Curve[]) {
  const side = Math.min(width, height) - 16;
  const at = (x = 0, y = 0): [number, number] => [(width - side) / 2 + x * side, height - 8 - y * side];
  const trace = ({ x, y }: Curve, name: 'rule' | 'notes') => {
    pen.strokeStyle = colour(name);
    pen.beginPath();
    x.forEach((first, i) => pen.lineTo(...at(first, y[i])));
    pen.stroke();
  };
  trace({ x: [0, 1, 0, 0], y: [0, 0, 1, 0] }, 'rule');
  paths.forEach((path) => trace(path, 'notes'));
  pen.fillStyle = colour('accent');
  for (const { x, y } of paths) {
    pen.beginPath();
    pen.arc(...at(x.at(-1), y.at(-1)), 2, 0, 2 * Math.PI);
    pen.fill();
  }
}
