import type { Instrument } from '../../api/studio';
import { Choice, Slider } from '../../components/Fields';

type Knob = Exclude<keyof Instrument, 'name' | 'ends' | 'fit'>;

const names = { piano: 'Piano', clarinet: 'Clarinet', string: 'String', pipe: 'Pipe', membrane: 'Membrane' };

export const endings = { fixed: 'Both fixed', free: 'Both free', mixed: 'One fixed, one free' };

const knobs: Record<Knob, { label: string; range: [number, number, number]; usual: number; on: string[] }> = {
  stiffness: { label: 'Stiffness', range: [0, 4, 0.1], usual: 1, on: ['piano'] },
  phantoms: { label: 'Phantom partials', range: [0, 3, 0.05], usual: 1, on: ['piano'] },
  pressure: { label: 'Pressure', range: [0.2, 0.7, 0.001], usual: 0.45, on: ['clarinet'] },
  aperture: { label: 'Aperture', range: [0.2, 0.6, 0.01], usual: 0.35, on: ['clarinet'] },
  position: { label: 'Excited at', range: [0.02, 0.98, 0.005], usual: 0.2, on: ['string', 'pipe', 'membrane'] },
  across: { label: 'And across at', range: [0.02, 0.98, 0.01], usual: 0.3, on: ['membrane'] },
  brightness: { label: 'Brightness', range: [0, 1, 0.01], usual: 0.5, on: ['piano', 'string', 'pipe', 'membrane'] },
};

interface Props {
  instrument: Instrument;
  onChange: (instrument: Instrument) => void;
}

export function InstrumentChoice({ instrument, onChange }: Props) {
  return <Choice label="Instrument" options={names} value={instrument.name} onChange={(name) => onChange({ name })} />;
}

export function InstrumentControls({ instrument, onChange }: Props) {
  const own = (Object.keys(knobs) as Knob[]).filter((knob) => knobs[knob].on.includes(instrument.name));
  return (
    <div class="fields">
      <InstrumentChoice instrument={instrument} onChange={onChange} />
      {['string', 'pipe'].includes(instrument.name) && (
        <Choice
          label="Ends"
          options={endings}
          value={instrument.ends ?? 'fixed'}
          onChange={(ends) => onChange({ ...instrument, ends })}
        />
      )}
      {own.map((knob) => (
        <Slider
          key={knob}
          {...knobs[knob]}
          value={instrument[knob] ?? knobs[knob].usual}
          onChange={(value) => onChange({ ...instrument, [knob]: value })}
        />
      ))}
    </div>
  );
}
