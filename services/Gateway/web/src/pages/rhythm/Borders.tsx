import type { TargetedPointerEvent } from 'preact';
import { useState } from 'preact/hooks';
import type { KantQuantization } from '../../api/rhythm';
import { Canvas, type Surface } from '../../components/Canvas';
import { rangeOf, type Note } from '../../pitch';

interface Props {
  found: KantQuantization;
  onChange: (borders: number[], archiBorders: number[]) => void;
}

/** A canvas cannot be much wider than this. */
const mostPixels = 12_000;

/** The notes in proportional notation over the plot of their durations, with borders to move, add and remove. */
export function Borders({ found: { archiMeasures, notes }, onChange }: Props) {
  const [dragged, setDragged] = useState<{ from: number; to: number }>();
  const [selected, select] = useState<number>();
  const onsets = [...new Set(notes.map(({ onset }) => onset))];
  const borders = archiMeasures.flatMap(({ segments }) => segments.map(({ start }) => start)).slice(1);
  const archi = archiMeasures.map(({ segments }) => segments[0]?.start ?? 0);
  const seconds = archiMeasures.at(-1)?.segments.at(-1)?.end ?? 1;
  const nearest = (time: number) => onsets.reduce((a, b) => (Math.abs(b - time) < Math.abs(a - time) ? b : a));

  function timeAt({ currentTarget, clientX }: { currentTarget: Element; clientX: number }): number {
    const { left, width } = (currentTarget.closest('.borders') ?? currentTarget).getBoundingClientRect();
    return nearest(((clientX - left) / width) * seconds);
  }

  /** Without `to`, the border is removed. */
  function move(from: number, to?: number) {
    const moved = (all: number[]) => all.flatMap((time) => (time !== from ? time : (to ?? [])));
    select(to);
    onChange(moved(borders), moved(archi));
  }

  function press(event: KeyboardEvent, time: number) {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step ?? event.key === 'Delete') {
      event.preventDefault();
      // The notes of a chord are one event.
      move(
        time,
        step && (step > 0 ? onsets.find((at) => at > time + 0.04) : onsets.findLast((at) => at < time - 0.04)),
      );
    }
  }

  function grab(event: TargetedPointerEvent<HTMLElement>, time: number) {
    event.currentTarget.setPointerCapture(event.pointerId);
    setDragged({ from: time, to: time });
  }

  function drop() {
    if (dragged && dragged.to !== dragged.from) {
      move(dragged.from, dragged.to);
    }
    setDragged(undefined);
  }

  return (
    <>
      <div class="sideways" tabIndex={0} role="group" aria-label="Borders">
        <div class="borders" style={{ minWidth: `${Math.min(mostPixels, seconds * 40)}px` }}>
          <div onClick={(event) => onChange([...borders, timeAt(event)], archi)}>
            <Canvas
              class="plot"
              label="The notes, and below them their durations"
              draw={(surface) => draw(surface, notes, onsets, seconds)}
            />
          </div>
          {borders.map((time, index) => (
            <div
              key={index}
              class={`border${archi.includes(time) ? ' archi' : ''}${time === selected ? ' selected' : ''}`}
              style={{ left: `${(100 * (dragged?.from === time ? dragged.to : time)) / seconds}%` }}
              role="slider"
              tabIndex={0}
              aria-label={`Border ${index + 1}`}
              aria-valuemax={seconds}
              aria-valuenow={Number(time.toFixed(2))}
              onFocus={() => select(time)}
              onKeyDown={(event) => press(event, time)}
              onPointerDown={(event) => grab(event, time)}
              onPointerMove={(event) => dragged && setDragged({ ...dragged, to: timeAt(event) })}
              onPointerUp={drop}
            />
          ))}
        </div>
      </div>
      <div class="actions">
        <p class="muted small grow">Drag a border or move it with the arrow keys. Click a note to put one there.</p>
        {selected !== undefined && borders.includes(selected) && (
          <>
            <button type="button" class="button" onClick={() => move(selected)}>
              Remove the border
            </button>
            <button
              type="button"
              class="button"
              onClick={() =>
                onChange(
                  borders,
                  archi.includes(selected) ? archi.filter((time) => time !== selected) : [...archi, selected],
                )
              }
            >
              {archi.includes(selected) ? 'Keep the tempo here' : 'Change the tempo here'}
            </button>
          </>
        )}
      </div>
    </>
  );
}

function draw({ pen, width, height, colour }: Surface, notes: Note[], onsets: number[], seconds: number) {
  const { low, high } = rangeOf(
    notes.map(({ pitch }) => pitch),
    12,
  );
  const xOf = (time: number) => (time / seconds) * width;
  pen.fillStyle = colour('notes');
  for (const { onset, offset, pitch } of notes) {
    pen.fillRect(
      xOf(onset),
      6 + ((high - pitch) / (high - low)) * height * 0.55,
      Math.max(2, xOf(offset - onset) - 1),
      4,
    );
  }
  pen.fillStyle = colour('muted');
  onsets.forEach((onset, i) => {
    const tall = Math.min(1, Math.sqrt(((onsets[i + 1] ?? seconds) - onset) / 1.5)) * height * 0.35;
    pen.fillRect(xOf(onset), height - tall, 2, tall);
  });
}
