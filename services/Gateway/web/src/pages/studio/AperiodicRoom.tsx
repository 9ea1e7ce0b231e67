import { useState } from 'preact/hooks';
import { describeWork, type Instrument } from '../../api/studio';
import { useLoad, useSettled } from '../../api/useLoad';
import { Choice, Slider, TextField } from '../../components/Fields';
import { LinePlot } from '../../components/LinePlot';
import { Outcome } from '../../components/Outcome';
import { InstrumentChoice } from './InstrumentControls';
import { Made } from './Made';
import { NoteRoll } from './NoteRoll';

const systems = {
  'a=abaa b=aab': 'García Escudero’s',
  'L=LS S=L': 'Fibonacci',
  'L=LS|SL S=L': 'Stochastic Fibonacci',
  'a=ac c=ccac': 'Pisot',
  'a=acca c=ccaccacc': 'Not Pisot',
  'E=ACEEC A=E C=EEC': 'Dodecagonal',
};

export default function AperiodicRoom() {
  const [typed, setTyped] = useState({
    rules: 'a=abaa b=aab',
    unit: 0.16,
    scale: 100,
    pitches: 12,
    iterations: '',
    seed: 1,
  });
  const [instrument, setInstrument] = useState<Instrument>({ name: 'string' });
  const settled = useSettled(typed);
  const { seed, iterations, ...rest } = settled;
  const recipe = {
    seed,
    aperiodic: { ...rest, iterations: iterations.trim() ? parseInt(iterations) || 0 : undefined },
  };
  const work = useLoad((signal) => describeWork(recipe, signal), [settled]);
  const change = (changed: Partial<typeof typed>) => setTyped({ ...typed, ...changed });

  return (
    <>
      <p class="muted">
        Letters are replaced by words, again and again, and each letter is a duration. The rhythm never repeats, yet its
        spectrum has sharp peaks: these are its pitches.
      </p>
      <div class="fields">
        <Choice
          label="System"
          options={{ [typed.rules]: 'Your own', ...systems }}
          value={typed.rules}
          onChange={(rules) => change({ rules })}
        />
        <TextField label="Rules" value={typed.rules} onChange={(rules) => change({ rules })} wide />
        <TextField
          label="Iterations"
          example="automatic"
          value={typed.iterations}
          onChange={(value) => change({ iterations: value })}
        />
        <InstrumentChoice instrument={instrument} onChange={setInstrument} />
      </div>
      <div class="fields">
        <Slider
          label="Shortest note, s"
          range={[0.04, 0.6, 0.01]}
          value={typed.unit}
          onChange={(unit) => change({ unit })}
        />
        <Slider label="Scale, Hz" range={[40, 400, 5]} value={typed.scale} onChange={(scale) => change({ scale })} />
        <Slider label="Pitches" range={[1, 32, 1]} value={typed.pitches} onChange={(pitches) => change({ pitches })} />
        {typed.rules.includes('|') && (
          <Slider label="Seed" range={[1, 99, 1]} value={typed.seed} onChange={(value) => change({ seed: value })} />
        )}
      </div>
      <Outcome of={work} waiting="Growing…">
        {({ notes, aperiodic = { word: '', inflation: 1, peaks: [] } }) => (
          <>
            <p class="word small">
              {aperiodic.word.length > 400 ? `${aperiodic.word.slice(0, 400)}…` : aperiodic.word}
            </p>
            <div class="plots">
              <figure>
                <NoteRoll notes={notes} label="The notes" />
                <figcaption>
                  {aperiodic.word.length} notes. Each iteration makes it {aperiodic.inflation.toFixed(3)} times as long.
                </figcaption>
              </figure>
              <LinePlot
                caption="The peaks of the rhythm’s spectrum, in hertz"
                range={[0, 1]}
                lines={[
                  {
                    x: aperiodic.peaks.map(({ hertz }) => hertz),
                    y: aperiodic.peaks.map(({ amplitude }) => amplitude),
                    colour: 'accent',
                    stems: true,
                  },
                ]}
              />
            </div>
            <Made recipe={{ ...recipe, instrument }} />
          </>
        )}
      </Outcome>
    </>
  );
}
