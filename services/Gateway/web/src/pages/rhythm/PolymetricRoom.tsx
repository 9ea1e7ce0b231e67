import { useMemo, useState } from 'preact/hooks';
import { blobOf } from '../../api/http';
import { expandPolymetric, type Expansion, type Polymetric } from '../../api/rhythm';
import { useLoad, useSettled } from '../../api/useLoad';
import { Canvas, type Surface } from '../../components/Canvas';
import { Download } from '../../components/Download';
import { Slider, TextField } from '../../components/Fields';
import { Outcome } from '../../components/Outcome';
import { PlayButton } from '../../components/PlayButton';
import { useNotesPlayer } from '../../playback/usePlayer';
import './rhythm.css';

const plain = { tempo: 60, quantization: 0, patterns: '', sounds: '' };
const first = { ...plain, expression: '{do4 {re4 mi4, fa4 sol4 la4}, si4 do5}' };
const examples: Record<string, Polymetric> = {
  Nested: first,
  Periods: { ...plain, expression: 'a.bcd.efgh.ijklmno', quantization: 50 },
  Bols: {
    ...plain,
    expression: '/2 dha dha ti ra ki ta /4 dha _ ti ra ki ta dha _',
    sounds: 'dha=45 ti=69 ra=67 ki=64 ta=72',
  },
  'Smooth time': { ...plain, expression: '{t1 t2 t1 t2, /1 C4 D4 E4 F4 - A4 B4 C5 _ E5}', patterns: 't1=1 t2=3/2' },
};

export default function PolymetricRoom() {
  const [typed, setTyped] = useState(first);
  const request = useSettled(typed);
  const expansion = useLoad((signal) => expandPolymetric(request, signal), [request]);
  const change = (changed: Partial<Polymetric>) => setTyped({ ...typed, ...changed });

  return (
    <>
      <p class="muted">
        The Bol Processor’s notation. Sequences between braces sound together and last as long as the first; so do
        stretches between full stops. /3 triples the speed, - is a silence, and _ holds a sound.
      </p>
      <div class="actions">
        {Object.entries(examples).map(([name, example]) => (
          <button key={name} type="button" class="button" onClick={() => setTyped(example)}>
            {name}
          </button>
        ))}
      </div>
      <TextField label="Expression" value={typed.expression} onChange={(expression) => change({ expression })} wide />
      <div class="fields">
        <Slider
          label="Beats a minute"
          range={[20, 240, 1]}
          value={typed.tempo}
          onChange={(tempo) => change({ tempo })}
        />
        <Slider
          label="Quantization, ms"
          range={[0, 250, 5]}
          value={typed.quantization}
          onChange={(quantization) => change({ quantization })}
        />
        <TextField
          label="Time patterns"
          example="t1=1 t2=3/2"
          value={typed.patterns}
          onChange={(patterns) => change({ patterns })}
        />
        <TextField
          label="Sounds"
          example="dha=48 ti=72"
          value={typed.sounds}
          onChange={(sounds) => change({ sounds })}
          wide
        />
      </div>
      <Outcome of={expansion} waiting="Working it out…">
        {(found) => <Diagram found={found} />}
      </Outcome>
    </>
  );
}

function Diagram({ found }: { found: Expansion }) {
  const notes = useMemo(
    () => found.objects.flatMap(({ onset, offset, pitch }) => (pitch === undefined ? [] : { onset, offset, pitch })),
    [found],
  );
  return (
    <>
      <Canvas class="plot" label="The sounds in time" draw={(surface) => draw(surface, found)} />
      <pre class="diagram sideways" tabIndex={0} role="group" aria-label="Phase diagram">
        {found.diagram.join('\n')}
      </pre>
      <div class="actions">
        <PlayButton player={useNotesPlayer(notes)} what="the expression" />
        <Download name="polymetric.mid" make={() => blobOf(found.midi, 'audio/midi')}>
          Download MIDI
        </Download>
        <p class="muted small" role="status">
          {found.columns} columns of {found.beatsPerColumn} beat. Exactly, a beat has {found.exactColumnsPerBeat}.
        </p>
      </div>
    </>
  );
}

function draw({ pen, width, height, colour }: Surface, { objects }: Expansion) {
  const seconds = objects.reduce((most, { offset }) => Math.max(most, offset), 0);
  const tall = (height - 8) / objects.reduce((most, { row }) => Math.max(most, row + 1), 2);
  for (const { name, row, onset, offset, pitch } of objects.filter((each) => each.name !== '-')) {
    const [left, wide] = [4 + (onset / seconds) * (width - 8), ((offset - onset) / seconds) * (width - 8)];
    pen.fillStyle = colour(pitch === undefined ? 'rule' : 'notes');
    pen.fillRect(left, 6 + row * tall, Math.max(1, wide - 2), tall - 4);
    pen.fillStyle = colour('ink');
    if (pen.measureText(name).width + 8 < wide) {
      pen.fillText(name, left + 4, 4 + (row + 0.5) * tall);
    }
  }
}
