import { useCallback, useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { FollowRequest, Place, PracticeStart } from '../../api/alignment';
import { getMusicXml, getScore, type ScoreContents } from '../../api/scores';
import { useLive } from '../../api/useLive';
import { useLoad } from '../../api/useLoad';
import { Choice, Switch } from '../../components/Fields';
import { Heading } from '../../components/Heading';
import { Failure } from '../../components/Notice';
import { Outcome } from '../../components/Outcome';
import { Engraving } from '../../engraving/Engraving';
import type { Note } from '../../pitch';
import { openSynth, type Synth } from '../../playback/synth';
import { itemPage } from '../../router';
import { Keyboard } from '../notes/Keyboard';
import { useMidiKeyboard } from '../notes/useMidiKeyboard';

export function PracticePage({ id }: { id: string }) {
  const score = useLoad(
    (signal) => Promise.all([getScore(id, undefined, signal), getMusicXml(id, undefined, signal)]),
    [id],
  );
  return (
    <div class="stack">
      <Heading>Practise</Heading>
      <p class="muted">
        Play from anywhere, go back, make mistakes: the score follows you, turns its pages and plays the other hand.{' '}
        <a href={itemPage(id)}>Back to the item</a>
      </p>
      <Outcome of={score} waiting="Loading…">
        {([contents, musicXml]) => <Session id={id} contents={contents} musicXml={musicXml} />}
      </Outcome>
    </div>
  );
}

function Session({ id, contents, musicXml }: { id: string; contents: ScoreContents; musicXml: string }) {
  const [start, setStart] = useState<PracticeStart>({ id, hands: 'both', decay: 'note', forcedTempo: false });
  const [place, setPlace] = useState<Place>();
  const play = useSound();
  const live = useLive<FollowRequest, { place?: Place | null }>('FollowScore', hear, { start }, [start]);
  const lastSeconds = useRef(0);
  const midi = useMidiKeyboard(strike);
  const times = useMemo(() => contents.notes.map(({ onset, offset }) => ({ start: onset, end: offset })), [contents]);
  const colour = useCallback(
    (note: number) =>
      place?.notes.includes(note) ? (place.isWritten ? 'var(--series-2)' : 'var(--accent)') : undefined,
    [place],
  );

  function hear({ place: found }: { place?: Place | null }) {
    setPlace(found ?? undefined);
    play(found?.accompaniment ?? []);
  }

  function strike(pitch: number, milliseconds: number) {
    // Events of different devices can arrive out of order.
    lastSeconds.current = Math.max(lastSeconds.current, milliseconds / 1000);
    live.send({ key: { seconds: lastSeconds.current, pitch } });
  }

  return (
    <>
      <div class="fields">
        <Choice
          label="You play"
          options={{ both: 'Both hands', right: 'The right hand', left: 'The left hand' }}
          value={start.hands}
          onChange={(hands) => setStart({ ...start, hands })}
        />
        <Choice
          label="After a pause"
          options={{ note: 'Keep my place', time: 'Start afresh' }}
          value={start.decay}
          onChange={(decay) => setStart({ ...start, decay })}
        />
        <Switch
          label="Hold me to the tempo"
          value={start.forcedTempo}
          onChange={(forcedTempo) => setStart({ ...start, forcedTempo })}
        />
        {midi.connect && (
          <button type="button" class="button" onClick={midi.connect}>
            Connect a MIDI keyboard
          </button>
        )}
      </div>
      {midi.error && <Failure>{midi.error}</Failure>}
      {live.error && <Failure onRetry={live.reconnect}>{live.error}</Failure>}
      <p class="notice" role="status">
        {!place
          ? `Waiting for your first note${midi.inputs?.length ? ` on ${midi.inputs.join(', ')}` : ''}.`
          : place.isLost
            ? 'This does not sound like the piece.'
            : `Bar ${contents.bars[place.bar]?.number ?? 0}, at ${Math.round(place.tempo)} quarter notes a minute.`}
      </p>
      {/* The page turns for the note to come, so that it is there before it is needed. */}
      <Engraving
        musicXml={musicXml}
        label="The score, following you"
        times={times}
        colour={colour}
        reveal={place && Math.min(Math.max(...place.notes) + 1, times.length - 1)}
      />
      <Keyboard
        onStrike={(pitch, time) => {
          play([{ onset: 0, offset: 0.4, pitch }]);
          strike(pitch, time);
        }}
        onUndo={live.reconnect}
      />
    </>
  );
}

/** Plays notes that are timed from now. */
function useSound(): (notes: Note[]) => void {
  const synth = useRef<Synth>();
  useEffect(() => () => synth.current?.close(), []);
  return (notes) => {
    for (const { pitch, onset, offset } of notes) {
      synth.current ??= openSynth();
      synth.current.play(pitch, synth.current.now() + onset, synth.current.now() + offset);
    }
  };
}
