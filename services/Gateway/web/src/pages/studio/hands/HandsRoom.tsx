import { useState } from 'preact/hooks';
import { Choice } from '../../../components/Fields';
import { CameraView, type Hands } from './CameraView';
import { SteeredHall } from './SteeredHall';
import { SteeredInstrument } from './SteeredInstrument';
import { nearestPosture, type Example } from './vision';

const postures = ['Sound', 'Silence'] as const;

export default function HandsRoom() {
  const [[left, right], setHands] = useState<Hands>([]);
  const [target, setTarget] = useState('instrument');
  const [examples, setExamples] = useState<Example<(typeof postures)[number]>[]>([]);
  const spectrum = right?.spectrum;
  const isTaught = postures.every((name) => examples.some((example) => example.name === name));
  const posture = spectrum && isTaught ? nearestPosture(spectrum, examples) : undefined;
  const hand = right && { ...right, size: left?.y ?? right.size };

  return (
    <>
      <p class="muted">
        Hold a lit hand before a dark background, in the right pane. Its place, size and tilt steer the sound, and a
        hand in the left pane sets the level. Teach two postures, such as an open hand and a fist, to start and stop it.
      </p>
      <div class="plots">
        <CameraView onHands={setHands} />
        <div class="stack">
          <dl class="record small" aria-label="The hand">
            <dt>Centre</dt>
            <dd>{hand ? `${hand.x.toFixed(2)} across, ${hand.y.toFixed(2)} up` : 'No hand is seen'}</dd>
            <dt>Size</dt>
            <dd>{hand?.size.toFixed(2) ?? '–'}</dd>
            <dt>Angle</dt>
            <dd>{hand ? `${Math.round((hand.angle * 180) / Math.PI)}°` : '–'}</dd>
            <dt>Posture</dt>
            <dd>{posture ?? '–'}</dd>
          </dl>
          <div class="actions">
            {postures.map((name) => (
              <button
                key={name}
                type="button"
                class="button"
                aria-disabled={!spectrum}
                onClick={() => spectrum && setExamples([...examples, { name, spectrum }])}
              >
                Teach “{name}” ({examples.filter((example) => example.name === name).length})
              </button>
            ))}
            <button type="button" class="button" onClick={() => setExamples([])}>
              Forget them
            </button>
          </div>
          <Choice
            label="Steer"
            options={{ instrument: 'An instrument', hall: 'The virtual hall' }}
            value={target}
            onChange={setTarget}
          />
        </div>
      </div>
      {target === 'hall' ? (
        <SteeredHall hand={hand} posture={posture} />
      ) : (
        <SteeredInstrument hand={posture === 'Silence' ? undefined : hand} />
      )}
    </>
  );
}
