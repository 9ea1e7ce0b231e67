import { useState } from 'preact/hooks';
import { traceLoops, type Corner, type LoopPath, type LoopPaths } from '../../api/studio';
import { useLoad, useSettled } from '../../api/useLoad';
import { Canvas, type Surface } from '../../components/Canvas';
import { Choice, Slider, Switch } from '../../components/Fields';
import { Outcome } from '../../components/Outcome';
import { endings } from './InstrumentControls';
import { Sound } from './Made';
import { useClock } from './useClock';

const turnsPerSecond = 0.2;

export default function LoopsRoom() {
  const [set, change] = useState({ ends: 'fixed', position: 0.2, across: 0.3, windings: 1, windingsAcross: 2 });
  const [isMoving, setMoving] = useState(!matchMedia('(prefers-reduced-motion: reduce)').matches);
  const settled = useSettled(set, 100);
  const paths = useLoad((signal) => traceLoops(settled, signal), [settled]);
  const { ends, position, across } = set;

  return (
    <>
      <p class="muted">
        A pluck runs both ways along a string, which is a loop seen from the side. A fixed end turns it over. With one
        end free it must go round twice to be as it began, so the note falls an octave.
      </p>
      <div class="fields">
        <Choice label="Ends" options={endings} value={ends} onChange={(value) => change({ ...set, ends: value })} />
        <Slider
          label="Excited at"
          range={[0.02, 0.98, 0.02]}
          value={position}
          onChange={(value) => change({ ...set, position: value })}
        />
        <Slider
          label="And across at"
          range={[0.02, 0.98, 0.02]}
          value={across}
          onChange={(value) => change({ ...set, across: value })}
        />
        <Slider
          label="Windings"
          range={[1, 9, 1]}
          value={set.windings}
          onChange={(windings) => change({ ...set, windings })}
        />
        <Slider
          label="Windings across"
          range={[1, 9, 1]}
          value={set.windingsAcross}
          onChange={(windingsAcross) => change({ ...set, windingsAcross })}
        />
        <Switch label="Move" value={isMoving} onChange={setMoving} />
      </div>
      <Outcome of={paths} waiting="Tracing…">
        {(found) => <Moving paths={found} isMoving={isMoving} />}
      </Outcome>
      <div class="actions">
        {['string', 'pipe', 'membrane'].map((name) => (
          <div key={JSON.stringify([name, ends, position, across])} class="actions" role="group" aria-label={name}>
            <span class="muted small">The {name}:</span>
            <Sound recipe={{ instrument: { name, ends, position, across }, note: { pitch: 57 } }} />
          </div>
        ))}
      </div>
    </>
  );
}

function Moving({ paths, isMoving }: { paths: LoopPaths; isMoving: boolean }) {
  const turns = useClock(isMoving) * turnsPerSecond;
  return (
    <div class="plots">
      <figure>
        <Canvas
          class="plot tall"
          label="The string and its loop"
          draw={(surface) => drawString(surface, paths.stringPaths, turns)}
        />
        <figcaption>
          {paths.stringLoops === 1
            ? 'One loop through two sheets: half the fundamental.'
            : 'Two separate loops: the full fundamental.'}{' '}
          Red is up, blue is down.
        </figcaption>
      </figure>
      <figure>
        <Canvas
          class="plot tall"
          label="Paths on the membrane"
          draw={(surface) => drawMembrane(surface, paths.membranePaths, turns)}
        />
        <figcaption>On a membrane the four parts of a stroke run on {paths.membraneLoops} closed loops.</figcaption>
      </figure>
    </div>
  );
}

function placeOn({ corners }: LoopPath, turns: number): Corner & { isForward: boolean } {
  const time = turns % (corners.at(-1)?.time ?? 1);
  const next = corners.findIndex((corner) => corner.time > time);
  const [from, to] = [corners[next - 1], corners[next]] as [Corner, Corner];
  const share = (time - from.time) / (to.time - from.time);
  return {
    ...from,
    x: from.x + share * (to.x - from.x),
    y: from.y + share * (to.y - from.y),
    isForward: to.x > from.x,
  };
}

function dot({ pen, colour }: Surface, x: number, y: number, sign: number) {
  pen.fillStyle = colour(sign > 0 ? 'accent' : 'notes');
  pen.beginPath();
  pen.arc(x, y, 7, 0, 2 * Math.PI);
  pen.fill();
}

function drawString(surface: Surface, paths: LoopPath[], turns: number) {
  const { pen, width, height, colour } = surface;
  const [left, length, middle, tall] = [24, width - 48, height * 0.3, height * 0.2];
  const places = paths.map((path) => placeOn(path, turns));
  pen.lineWidth = 2;
  pen.strokeStyle = colour('muted');
  pen.beginPath();
  pen.ellipse(width / 2, middle, length / 2, tall, 0, 0, 2 * Math.PI);
  pen.stroke();
  places.forEach(({ x, sign, isForward }) =>
    dot(surface, left + x * length, middle + (isForward ? -2 : 2) * tall * Math.sqrt(Math.max(0, x * (1 - x))), sign),
  );

  pen.strokeStyle = colour('ink');
  pen.beginPath();
  for (let along = 0; along <= 1; along += 0.004) {
    const lift = places.reduce((sum, { x, sign }) => sum + sign * Math.exp(-(((along - x) / 0.03) ** 2)), 0);
    pen.lineTo(left + along * length, height * (0.78 - 0.09 * lift));
  }
  pen.stroke();
}

function drawMembrane(surface: Surface, paths: LoopPath[], turns: number) {
  const { pen, width, height, colour } = surface;
  const side = Math.min(width, height) - 32;
  const at = ({ x, y }: Corner): [number, number] => [(width - side) / 2 + x * side, height - 16 - y * side];
  pen.strokeStyle = colour('ink');
  pen.strokeRect((width - side) / 2, height - 16 - side, side, side);
  for (const path of paths) {
    pen.strokeStyle = colour(path.loop % 2 === 0 ? 'muted' : 'rule');
    pen.beginPath();
    path.corners.forEach((corner) => pen.lineTo(...at(corner)));
    pen.stroke();
  }
  paths.map((path) => placeOn(path, turns / 2)).forEach((place) => dot(surface, ...at(place), place.sign));
}
