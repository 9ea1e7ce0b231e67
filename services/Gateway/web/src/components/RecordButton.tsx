import { useEffect, useState } from 'preact/hooks';
import { useAction } from '../api/useAction';
import { openMicrophone, type Take } from '../pages/hum/microphone';
import { Player } from '../playback/Player';
import { Failure } from './Notice';

const mostMilliseconds = 120_000;

/** Records from the microphone between two presses. */
export function RecordButton({ label, onRecorded }: { label: string; onRecorded: (sound: Blob) => void }) {
  const [take, setTake] = useState<Take>();
  const opening = useAction();

  useEffect(() => {
    const timer = take && setTimeout(() => setTake(undefined), mostMilliseconds);
    return () => {
      clearTimeout(timer);
      void take?.finish().then(onRecorded);
    };
  }, [take]);

  function start() {
    Player.silence();
    opening.run(async () => setTake(await openMicrophone()));
  }

  return (
    <>
      <button
        type="button"
        class={take ? 'button primary' : 'button'}
        onClick={take ? () => setTake(undefined) : start}
      >
        {take ? 'Stop recording' : label}
      </button>
      {opening.error && <Failure>{opening.error}</Failure>}
    </>
  );
}
