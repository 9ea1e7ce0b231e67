import { Fragment } from 'preact';
import { useState } from 'preact/hooks';
import { mapTimbre, type Descriptor, type Instrument, type TimbreMap } from '../../api/studio';
import { useLoad } from '../../api/useLoad';
import { Choice } from '../../components/Fields';
import { Outcome } from '../../components/Outcome';

const descriptors = {
  centroid: 'Centroid, Hz',
  bandwidth: 'Bandwidth, Hz',
  attack: 'Attack, ms',
  irregularity: 'Irregularity',
};

/** One descriptor of a note's timbre over the instrument's two main controls. A cell sets them. */
export function TimbreGrid({
  instrument,
  onChange,
}: {
  instrument: Instrument;
  onChange: (instrument: Instrument) => void;
}) {
  const [shown, show] = useState<Descriptor>('centroid');
  const map = useLoad((signal) => mapTimbre(instrument, signal), [instrument.fit, instrument.ends]);
  return (
    <div class="stack">
      <div class="fields">
        <Choice label="Descriptor" options={descriptors} value={shown} onChange={(name) => show(name as Descriptor)} />
      </div>
      <Outcome of={map} waiting="Playing 49 notes…">
        {(found) => (
          <Grid map={found} shown={shown} onPick={(x, y) => onChange({ ...instrument, [found.x]: x, [found.y]: y })} />
        )}
      </Outcome>
    </div>
  );
}

function Grid({ map, shown, onPick }: { map: TimbreMap; shown: Descriptor; onPick: (x: number, y: number) => void }) {
  const values = map.points.map((point) => point[shown]);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const rows = [...new Set(map.points.map(({ y }) => y))].reverse();
  const text = (value: number) =>
    shown === 'irregularity' ? value.toFixed(2) : Math.round(shown === 'attack' ? 1000 * value : value);
  return (
    <figure>
      <div class="timbre-map" role="group" aria-label="Timbre map">
        {rows.map((row) => (
          <Fragment key={row}>
            <span>{row}</span>
            {map.points
              .filter(({ y }) => y === row)
              .map((point) => (
                <button
                  key={point.x}
                  type="button"
                  title={`${map.x} ${point.x}, ${map.y} ${row}`}
                  style={{
                    background: `color-mix(in srgb, var(--accent) ${(45 * (point[shown] - least)) / (most - least || 1)}%, var(--card))`,
                  }}
                  onClick={() => onPick(point.x, row)}
                >
                  {text(point[shown])}
                </button>
              ))}
          </Fragment>
        ))}
        <span />
        {[...new Set(map.points.map(({ x }) => x))].map((x) => (
          <span key={x}>{x}</span>
        ))}
      </div>
      <figcaption>
        Across: {map.x}. Up: {map.y}. Click a cell to set them.
      </figcaption>
    </figure>
  );
}
