import { useMemo, useState } from 'preact/hooks';
import { quantizeWithKant, type KantChoices, type KantQuantization } from '../../api/rhythm';
import { useLoad, useSettled } from '../../api/useLoad';
import { Download } from '../../components/Download';
import { Choice, Slider, TextField } from '../../components/Fields';
import { ItemPicker } from '../../components/ItemPicker';
import { Outcome } from '../../components/Outcome';
import { PlayButton } from '../../components/PlayButton';
import { Engraving } from '../../engraving/Engraving';
import type { Note } from '../../pitch';
import { useNotesPlayer } from '../../playback/usePlayer';
import { address, navigate } from '../../router';
import { useStore } from '../../store';
import { Borders } from './Borders';
import './rhythm.css';

const usual: KantChoices = {
  criteria: 'maxima or rests',
  borders: [],
  archiBorders: [],
  tempi: [],
  fractions: 'halves',
  precision: 0.25,
  finest: 8,
  force: '',
  forbid: '',
};

/** Six figures that each speed up, of the kind that no steady grid writes well. */
function accelerandi(): Note[] {
  let offset = 0;
  return [5, 7, 4, 8, 6, 5].flatMap((count, figure) =>
    Array.from({ length: count }, (_, index) => {
      const onset = offset;
      offset += 0.9 * 0.72 ** Math.min(index, 5);
      return { onset, offset, pitch: 60 + ([0, 2, 4, 5, 7, 9, 11, 12, 14, 16, 17, 19, 21][figure + index] ?? 0) };
    }),
  );
}

export default function KantRoom() {
  const id = useStore(address).searchParams.get('item') ?? '';
  return (
    <>
      <p class="muted">
        For free rhythm. Kant first cuts the music where its phrases are, then looks for a tempo that fits every piece,
        so the metre changes with the music. Below is an example until you choose an item.
      </p>
      <ItemPicker
        label="An item to quantise"
        chosen={id}
        onPick={(item) => navigate(`/rhythm/kant?item=${item.id}`, { replace: true })}
      />
      <Editor key={id} id={id} />
    </>
  );
}

function Editor({ id }: { id: string }) {
  const [typed, setTyped] = useState(usual);
  const choices = useSettled(typed);
  const source = useMemo(() => (id ? { id } : { notes: accelerandi() }), [id]);
  const result = useLoad((signal) => quantizeWithKant(source, choices, signal), [choices]);
  const change = (changed: Partial<KantChoices>) => setTyped({ ...typed, ...changed });

  return (
    <>
      <div class="fields">
        <TextField
          label="Borders at: maxima, minima, chords, rests, manual, with and, or, not"
          value={typed.criteria}
          onChange={(criteria) => change({ criteria })}
          wide
        />
        <Choice
          label="Bars of"
          options={{ none: 'Whole beats', halves: 'Half beats too', thirds: 'Thirds too' }}
          value={typed.fractions}
          onChange={(fractions) => change({ fractions })}
        />
        <button type="button" class="button" onClick={() => setTyped(usual)}>
          Start again
        </button>
      </div>
      <div class="fields">
        <Slider
          label="Precision"
          range={[0, 1, 0.05]}
          value={typed.precision}
          onChange={(precision) => change({ precision })}
        />
        <Slider
          label="Finest division"
          range={[1, 32, 1]}
          value={typed.finest}
          onChange={(finest) => change({ finest })}
        />
        <TextField
          label="Force divisions"
          example="2,4 3.1:5"
          value={typed.force}
          onChange={(force) => change({ force })}
        />
        <TextField
          label="Forbid divisions"
          example="5,7"
          value={typed.forbid}
          onChange={(forbid) => change({ forbid })}
        />
      </div>
      <Outcome of={result} waiting="Quantising…">
        {(found) => <Result found={found} onChange={change} />}
      </Outcome>
    </>
  );
}

function Result({ found, onChange }: { found: KantQuantization; onChange: (changed: Partial<KantChoices>) => void }) {
  const { archiMeasures, notes, musicxml } = found;
  const player = useNotesPlayer(notes);
  return (
    <>
      <Borders
        found={found}
        onChange={(borders, archiBorders) => onChange({ criteria: 'manual', borders, archiBorders })}
      />
      <div class="fields">
        {archiMeasures.map(({ tempo, candidates }, index) => (
          <Choice
            key={index}
            label={archiMeasures.length > 1 ? `Tempo of section ${index + 1}` : 'Tempo'}
            options={Object.fromEntries([tempo, ...candidates].map((each) => [each, `♩ = ${each}`]))}
            value={String(tempo)}
            onChange={(picked) =>
              onChange({ tempi: archiMeasures.map((each, i) => (i === index ? Number(picked) : each.tempo)) })
            }
          />
        ))}
      </div>
      <Engraving musicXml={musicxml} label="The quantised score" />
      <div class="actions">
        <PlayButton player={player} what="the notes as they were played" />
        <Download name="kant.musicxml" make={() => new Blob([musicxml])}>
          Download MusicXML
        </Download>
      </div>
    </>
  );
}
