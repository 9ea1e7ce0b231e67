import { useState } from 'preact/hooks';
import type { Item } from '../../api/items';
import { transcribe, type Take } from '../../api/rhythm';
import { base64Of, describeWork, type Instrument, type Recipe } from '../../api/studio';
import { getThemes } from '../../api/themes';
import { useLoad } from '../../api/useLoad';
import { Choice } from '../../components/Fields';
import { ItemPicker } from '../../components/ItemPicker';
import { Outcome } from '../../components/Outcome';
import { RecordButton } from '../../components/RecordButton';
import { Engraving } from '../../engraving/Engraving';
import { InstrumentChoice } from './InstrumentControls';
import { Made } from './Made';

interface Material extends Pick<Recipe, 'id' | 'file'> {
  themes: { names: string; notes: number[] }[];
}

const fitnesses = { counterpoint: 'Counterpoint', paper: 'The paper’s' };

async function materialOf(source: Item | Blob, signal: AbortSignal): Promise<Material> {
  const written = async (take: Take) =>
    base64Of(await transcribe(take, { method: '', metre: '', tempo: '' }, 'midi', signal));
  if (source instanceof Blob) {
    return { file: await written(source), themes: [] };
  }
  if (source.kind !== 'score') {
    return { id: source.id, file: await written(source.id), themes: [] };
  }
  const { themes } = await getThemes(source.id, signal);
  return {
    id: source.id,
    themes: themes.slice(0, 6).map(({ names, occurrences }) => ({ names, notes: occurrences[0]?.notes ?? [] })),
  };
}

export default function FugueRoom() {
  const [source, setSource] = useState<Item | Blob>();
  const material = useLoad(async (signal) => source && materialOf(source, signal), [source]);
  return (
    <>
      <p class="muted">
        Give a subject. The studio makes its answer, breeds two countersubjects, and lays out three entries.
      </p>
      <ItemPicker
        label="A subject from the archive"
        chosen={source && 'id' in source ? source.id : undefined}
        onPick={setSource}
      />
      <div class="actions">
        <RecordButton label="Or hum one" onRecorded={setSource} />
      </div>
      <Outcome of={material} waiting="Finding the subject…">
        {(found) => <Exposition key={`${found.id ?? ''}${found.file ?? ''}`} material={found} />}
      </Outcome>
    </>
  );
}

function Exposition({ material: { themes, ...material } }: { material: Material }) {
  const [{ theme, fitness, seed }, set] = useState({ theme: '', fitness: 'counterpoint', seed: 1 });
  const [instrument, setInstrument] = useState<Instrument>({ name: 'piano' });
  const recipe = { ...material, seed, fugue: { notes: theme ? themes[Number(theme) - 1]?.notes : undefined, fitness } };
  const work = useLoad((signal) => describeWork(recipe, signal), [theme, fitness, seed]);
  const subjects = Object.fromEntries(
    themes.map(({ names }, index) => [index + 1, names.split(' ').slice(0, 8).join(' ')]),
  );

  return (
    <>
      <div class="fields">
        <Choice
          label="Subject"
          options={{ '': 'The opening', ...subjects }}
          value={theme}
          onChange={(value) => set({ theme: value, fitness, seed })}
        />
        <Choice
          label="Fitness"
          options={fitnesses}
          value={fitness}
          onChange={(value) => set({ theme, fitness: value, seed })}
        />
        <InstrumentChoice instrument={instrument} onChange={setInstrument} />
        <button type="button" class="button" onClick={() => set({ theme, fitness, seed: seed + 1 })}>
          Breed another
        </button>
      </div>
      <Outcome of={work} waiting="Breeding countersubjects…">
        {({ title, musicxml, fugue }) => (
          <>
            <p class="notice" role="status">
              Seed {seed}: {fugue?.key}, with a {fugue?.answer} answer, {fugue?.parallels} parallel fifths or octaves
              and {fugue?.dissonances} unprepared dissonances.
            </p>
            <Engraving musicXml={musicxml} label={title} />
            <Made recipe={{ ...recipe, instrument }} formats={['musicxml', 'midi', 'wav']} />
          </>
        )}
      </Outcome>
    </>
  );
}
