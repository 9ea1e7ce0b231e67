import { useRef, useState } from 'preact/hooks';
import { describeWork, type Instrument, type Recipe } from '../../api/studio';
import { useLoad, useSettled } from '../../api/useLoad';
import { Slider } from '../../components/Fields';
import { Outcome } from '../../components/Outcome';
import { Animated } from './Animated';
import { InstrumentChoice } from './InstrumentControls';
import { Made } from './Made';

export default function CurvesRoom() {
  const [animation, set] = useState({ speeds: [1, 2, 3], seconds: 12, contraction: 0.5, pulses: 6 });
  const [instrument, setInstrument] = useState<Instrument>({ name: 'piano' });
  const { speeds, seconds, contraction, pulses } = animation;

  return (
    <>
      <p class="muted">
        Three curves turn at different speeds and meet again. They sound three voices and turn the three parts of a
        figure. The figure’s size then sets the notes’ force, and the sound makes the figure swell.
      </p>
      <div class="fields">
        {speeds.map((speed, curve) => (
          <Slider
            key={curve}
            label={`Curve ${curve + 1}’s speed`}
            range={[1, 12, 1]}
            value={speed}
            onChange={(value) => set({ ...animation, speeds: speeds.with(curve, value) })}
          />
        ))}
        <Slider
          label="Seconds"
          range={[2, 60, 1]}
          value={seconds}
          onChange={(value) => set({ ...animation, seconds: value })}
        />
        <Slider
          label="Contraction"
          range={[0.3, 0.7, 0.01]}
          value={contraction}
          onChange={(value) => set({ ...animation, contraction: value })}
        />
        <Slider
          label="Notes a turn"
          range={[1, 12, 1]}
          value={pulses}
          onChange={(value) => set({ ...animation, pulses: value })}
        />
        <InstrumentChoice instrument={instrument} onChange={setInstrument} />
      </div>
      <AnimatedWork recipe={{ instrument, animation: useSettled(animation) }} />
    </>
  );
}

export function AnimatedWork({ recipe }: { recipe: Recipe }) {
  const audio = useRef<HTMLAudioElement>(null);
  const work = useLoad((signal) => describeWork(recipe, signal), [JSON.stringify(recipe)]);
  return (
    <Outcome of={work} waiting="Drawing…">
      {({ animation }) => (
        <>
          <Animated curves={animation?.curves ?? []} audio={audio} />
          <Made recipe={recipe} audio={audio} />
        </>
      )}
    </Outcome>
  );
}
