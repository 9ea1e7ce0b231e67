import type { RefObject } from 'preact';
import type { Curve } from '../../api/studio';
import { Canvas, type Surface } from '../../components/Canvas';
import { useClock } from './useClock';

const framesPerSecond = 30;
const depth = 7;

/** The fractal that some curves drive, and their score, both at the time of the sound. */
export function Animated({ curves, audio }: { curves: Curve[]; audio: RefObject<HTMLAudioElement> }) {
  useClock(true);
  const frames = curves[0]?.values.length ?? 1;
  const frame = Math.min(Math.floor((audio.current?.currentTime ?? 0) * framesPerSecond), frames - 1);
  return (
    <div class="plots">
      <Canvas class="plot tall" label="The figure" draw={(surface) => drawFigure(surface, curves, frame)} />
      <Canvas
        class="plot tall"
        label="The score of curves"
        draw={(surface) => drawScore(surface, curves, frame / frames)}
      />
    </div>
  );
}

function drawFigure({ pen, width, height, colour }: Surface, curves: Curve[], frame: number) {
  const valueOf = (wanted: string) => curves.find(({ name }) => name === wanted)?.values[frame] ?? 0;
  const shrink = valueOf('contraction');
  const maps = [0, 1, 2].map((map) => {
    const [turn, corner] = [2 * Math.PI * valueOf(`turn ${map + 1}`), (2 * Math.PI * map) / 3];
    return {
      cos: shrink * Math.cos(turn),
      sin: shrink * Math.sin(turn),
      x: (1 - shrink) * Math.cos(corner),
      y: (1 - shrink) * Math.sin(corner),
    };
  });
  let points = [{ x: 0, y: 0 }];
  for (let level = 0; level < depth; level++) {
    const before = points;
    points = maps.flatMap((map) =>
      before.map(({ x, y }) => ({ x: x * map.cos - y * map.sin + map.x, y: x * map.sin + y * map.cos + map.y })),
    );
  }

  // The sound answers: the figure swells with it.
  const radius = Math.min(width, height) * (0.38 + 0.1 * valueOf('amplitude'));
  for (const [map, name] of (['accent', 'notes', 'ink'] as const).entries()) {
    pen.fillStyle = colour(name);
    for (const { x, y } of points.slice((map * points.length) / 3, ((map + 1) * points.length) / 3)) {
      pen.fillRect(width / 2 + y * radius, height / 2 - x * radius, 2, 2);
    }
  }
}

function drawScore({ pen, width, height, colour }: Surface, curves: Curve[], share: number) {
  const [left, tall] = [72, height / curves.length];
  curves.forEach(({ name, values }, row) => {
    const most = Math.max(...values, 1e-6);
    pen.fillStyle = colour('muted');
    pen.fillText(name, 6, (row + 0.5) * tall);
    pen.strokeStyle = colour(['size', 'amplitude'].includes(name) ? 'accent' : 'notes');
    pen.beginPath();
    values.forEach((value, i) =>
      pen.lineTo(left + (i / values.length) * (width - left - 6), (row + 0.88 - (0.76 * value) / most) * tall),
    );
    pen.stroke();
  });
  pen.fillStyle = colour('ink');
  pen.fillRect(left + share * (width - left - 6), 0, 1, height);
}
