import type { Ref } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { exportWork, keepWork, type Format, type Recipe } from '../../api/studio';
import { useLoad } from '../../api/useLoad';
import { Download } from '../../components/Download';
import { Failure, Waiting } from '../../components/Notice';
import { Player } from '../../playback/Player';
import { Keep } from './Keep';

interface Props {
  recipe: Recipe;
  /** Those that can be downloaded. The first is the one that is saved. */
  formats?: Format[];
  /** An address that streams its sound. */
  stream?: string;
  audio?: Ref<HTMLAudioElement>;
}

const files = { wav: ['wav', 'WAV'], midi: ['mid', 'MIDI'], musicxml: ['musicxml', 'MusicXML'] } as const;

/** A link holds its recipe, so the recipe must be short. */
const longestLinked = 4000;

export function explorePage(recipe: Recipe): string | undefined {
  const text = JSON.stringify(recipe);
  return text.length <= longestLinked && !recipe.gesture
    ? `/studio/explore?${new URLSearchParams({ recipe: text }).toString()}`
    : undefined;
}

/** All that can be done with a recipe's result: hear it, download it, save it, and explore around it. */
export function Made({ recipe, formats = ['wav', 'midi'], stream, audio }: Props) {
  const key = JSON.stringify(recipe);
  const variations = explorePage(recipe);
  return (
    <div class="actions">
      <Sound key={key} recipe={recipe} stream={stream} audio={audio} />
      {formats.map((format) => (
        <Download key={format} name={`studio.${files[format][0]}`} make={() => exportWork(recipe, format)}>
          {files[format][1]}
        </Download>
      ))}
      {variations && (
        <a class="button" href={variations}>
          Explore variations
        </a>
      )}
      <Keep key={`keep ${key}`} keep={() => keepWork(recipe, formats[0] ?? 'wav')} />
    </div>
  );
}

/** Makes the sound only when it is asked for. Leaving, or pressing Cancel, stops the server's work. */
export function Sound({ recipe, stream, audio }: Omit<Props, 'formats'>) {
  const [isWanted, setWanted] = useState(false);
  const made = useLoad(
    async (signal) => (isWanted ? (stream ?? URL.createObjectURL(await exportWork(recipe, 'wav', signal))) : undefined),
    [isWanted],
  );
  useEffect(() => () => URL.revokeObjectURL(made.value ?? ''), [made.value]);

  if (made.value) {
    return (
      <audio
        ref={audio}
        class="sound"
        src={made.value}
        controls
        autoplay
        onPlay={({ currentTarget }) => silenceAllBut(currentTarget)}
      />
    );
  }
  if (made.error) {
    return <Failure onRetry={made.reload}>{made.error.message}</Failure>;
  }
  return (
    <>
      {isWanted && <Waiting>Playing it in…</Waiting>}
      <button type="button" class={isWanted ? 'button' : 'button primary'} onClick={() => setWanted(!isWanted)}>
        {isWanted ? 'Cancel' : 'Hear it'}
      </button>
    </>
  );
}

function silenceAllBut(playing: HTMLAudioElement) {
  Player.silence();
  document.querySelectorAll<HTMLAudioElement>('audio.sound').forEach((other) => other !== playing && other.pause());
}
