import { useState } from 'preact/hooks';
import { getItem } from '../../api/items';
import { fitPiano, renderingPath, type Instrument } from '../../api/studio';
import { useAction } from '../../api/useAction';
import { useLoad } from '../../api/useLoad';
import { Slider } from '../../components/Fields';
import { FileButton } from '../../components/FileButton';
import { ItemPicker } from '../../components/ItemPicker';
import { Failure } from '../../components/Notice';
import { Panel } from '../../components/Panel';
import { noteName, pitchOfHz } from '../../pitch';
import { address, navigate } from '../../router';
import { useStore } from '../../store';
import { InstrumentControls } from './InstrumentControls';
import { Made, Sound } from './Made';
import { TimbreGrid } from './TimbreGrid';

export default function InstrumentsRoom() {
  const id = useStore(address).searchParams.get('item') ?? '';
  const item = useLoad(async (signal) => (id ? getItem(id, signal) : undefined), [id]);
  const [instrument, setInstrument] = useState<Instrument>({ name: 'piano' });
  const [pitch, setPitch] = useState(53);
  const fitting = useAction();
  const note = { instrument, note: { pitch } };

  async function fit(file: File) {
    const found = await fitPiano(file);
    setInstrument({ name: 'piano', fit: found });
    setPitch(Math.round(pitchOfHz(found.hertz)));
  }

  return (
    <>
      <p class="muted">Instruments made of physics, not of samples. Any score in the archive can be played on them.</p>
      <InstrumentControls instrument={instrument} onChange={setInstrument} />
      <div class="actions">
        <Slider label={`One note, ${noteName(pitch)}:`} range={[21, 108, 1]} value={pitch} onChange={setPitch} />
        <Sound key={JSON.stringify(note)} recipe={note} />
        {instrument.name === 'piano' && (
          <FileButton
            label="Fit to a recorded note"
            dropLabel="Drop one piano note"
            onFiles={([file]) => file && fitting.run(() => fit(file))}
          />
        )}
        {instrument.fit && (
          <p class="muted small" role="status">
            Fitted: {instrument.fit.hertz.toFixed(2)} Hz, inharmonicity {instrument.fit.inharmonicity.toExponential(2)}
          </p>
        )}
      </div>
      {fitting.error && <Failure>{fitting.error}</Failure>}
      <section class="card stack" aria-label="A score">
        <ItemPicker
          label="A score to play"
          kind="score"
          chosen={id}
          onPick={(picked) => navigate(`/studio/instruments?item=${picked.id}`, { replace: true })}
        />
        {item.error && <Failure>{item.error.message}</Failure>}
        {item.value && (
          <>
            <h2 dir="auto">{item.value.title}</h2>
            <Made recipe={{ id, instrument }} formats={['wav']} stream={renderingPath(id, instrument)} />
          </>
        )}
      </section>
      <Panel title="Timbre map">
        <TimbreGrid key={instrument.name} instrument={instrument} onChange={setInstrument} />
      </Panel>
    </>
  );
}
