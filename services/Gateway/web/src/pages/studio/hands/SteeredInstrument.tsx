import { useEffect, useRef, useState } from 'preact/hooks';
import type { GesturePoint } from '../../../api/studio';
import { Download } from '../../../components/Download';
import { hzOfPitch, noteName } from '../../../pitch';
import { audioContext } from '../../../playback/output';
import { Made } from '../Made';
import type { Hand } from './CameraView';

const mostSeconds = 120;
const within = (value: number) => Math.min(1, Math.max(0, Number(value.toFixed(3))));

/** A reed-like tone: across is pitch, size is level, and height and tilt are brightness. */
export function SteeredInstrument({ hand }: { hand?: Hand }) {
  const reed = useRef<ReturnType<typeof openReed>>();
  const pitch = useRef(60);
  const [take, setTake] = useState<{ began: number; points: GesturePoint[] }>();
  const [gesture, setGesture] = useState<{ points: GesturePoint[] }>();
  pitch.current = hand ? 50 + 30 * within(hand.x) : pitch.current;
  const now = {
    pitch: pitch.current,
    level: within(hand?.size ?? 0),
    brightness: within(hand ? hand.y + hand.angle / Math.PI : 0),
  };

  useEffect(() => () => reed.current?.close(), []);
  useEffect(() => {
    if (hand) {
      reed.current ??= openReed();
    }
    reed.current?.set(now);
    const seconds = Math.round(performance.now() - (take?.began ?? 0)) / 1000;
    const last = take?.points.at(-1);
    if (take && seconds <= mostSeconds) {
      // The mouse tells only of changes, so what it held is written down until just before this one.
      take.points.push(...(last && seconds - last.seconds > 0.1 ? [{ ...last, seconds: seconds - 0.03 }] : []), {
        seconds,
        ...now,
      });
    }
  }, [now.pitch, now.level, now.brightness, take]);

  function finish() {
    setGesture(take && take.points.length > 1 ? { points: take.points } : undefined);
    setTake(undefined);
  }

  return (
    <section class="card stack" aria-label="Instrument">
      <div class="actions">
        <button
          type="button"
          class={take ? 'button primary' : 'button'}
          onClick={take ? finish : () => setTake({ began: performance.now(), points: [] })}
        >
          {take ? 'Stop recording' : 'Record a gesture'}
        </button>
        <p class="muted small grow">
          {now.level > 0 ? `Sounding ${noteName(Math.round(now.pitch))}.` : 'Silent.'} A recorded gesture is played on
          the modelled clarinet; only its curves are sent.
        </p>
        {gesture && (
          <Download name="gesture.json" make={() => new Blob([JSON.stringify(gesture)])}>
            Its curves
          </Download>
        )}
      </div>
      {gesture && <Made recipe={{ gesture }} formats={['wav']} />}
    </section>
  );
}

function openReed() {
  const context = audioContext();
  const tone = new OscillatorNode(context, { type: 'square' });
  const filter = new BiquadFilterNode(context);
  const volume = new GainNode(context, { gain: 0 });
  tone.connect(filter).connect(volume).connect(context.destination);
  tone.start();
  const glide = (parameter: AudioParam, value: number) => parameter.setTargetAtTime(value, context.currentTime, 0.03);
  return {
    set({ pitch, level, brightness }: Omit<GesturePoint, 'seconds'>) {
      glide(tone.frequency, hzOfPitch(pitch));
      glide(filter.frequency, hzOfPitch(pitch) * (1.5 + 7 * brightness));
      glide(volume.gain, 0.25 * level);
    },
    close: () => tone.stop(),
  };
}
