import { useState } from 'preact/hooks';
import { TapPad } from '../../components/TapPad';
import { mostNotes, type Search } from './notations';
import { useSearchAfterPause } from './useSearchAfterPause';

const fewestTaps = 6;

/** A longer wait than this starts a new rhythm. */
const restartMilliseconds = 4000;
const bounceMilliseconds = 30;

export function Tapping({ onSearch }: { onSearch: Search }) {
  const [taps, setTaps] = useState<number[]>([]);
  const [first = 0] = taps;
  const seconds = taps.map((time) => (time - first) / 1000);
  const text = taps.length >= fewestTaps ? seconds.map((each) => each.toFixed(3)).join(' ') : '';
  useSearchAfterPause(text, 'rhythm', onSearch, 1500);

  function tap(time: number) {
    setTaps((before) => {
      const wait = time - (before.at(-1) ?? -Infinity);
      if (wait > restartMilliseconds) {
        return [time];
      }
      return wait < bounceMilliseconds ? before : [...before, time].slice(0, mostNotes);
    });
  }

  return (
    <>
      <TapPad onTap={tap}>Tap here, once for each note</TapPad>
      <div class="taps" aria-hidden="true">
        {seconds.map((each) => (
          <span key={each} style={{ left: `${(100 * each) / Math.max(6, seconds.at(-1) ?? 0)}%` }} />
        ))}
      </div>
      <div class="melody-actions">
        <button type="button" class="button" onClick={() => setTaps([])}>
          Clear
        </button>
        <p class="muted small">
          {taps.length === 1 ? '1 tap' : `${taps.length} taps`}. Many tunes share a rhythm, so tap fifteen notes or
          more. The search starts when you stop.
        </p>
      </div>
    </>
  );
}
