import { useState } from 'preact/hooks';
import { addReview, getTraining, importReviews, startTraining } from '../../api/artists';
import type { AddedReviews, Training } from '../../api/artists';
import { useAction } from '../../api/useAction';
import { useLoad, usePolling } from '../../api/useLoad';
import { FileButton } from '../../components/FileButton';
import { Heading } from '../../components/Heading';
import { NotFound } from '../../components/NotFound';
import { Failure, Waiting } from '../../components/Notice';
import { messageOf } from '../../format';
import { address } from '../../router';
import { session, useIsArchivist } from '../../session';
import { useStore } from '../../store';
import { HeldReviews } from './HeldReviews';
import { MusicalWordsForm } from './MusicalWordsForm';
import { counted } from './taste';
import './artists.css';

export function ReviewsPage() {
  const isKnown = useStore(session) !== undefined;
  return useIsArchivist() ? (
    <Desk />
  ) : isKnown ? (
    <NotFound title="For archivists">
      <a href="/sign-in">Sign in</a> as an archivist to add or remove reviews.
    </NotFound>
  ) : (
    <Waiting>Loading…</Waiting>
  );
}

function Desk() {
  const training = useLoad(getTraining, []);
  const [artist, setArtist] = useState(useStore(address).searchParams.get('artist') ?? '');
  usePolling(training, ({ status }) => status === 'training');

  return (
    <div class="column stack">
      <div>
        <p class="eyebrow">Artists</p>
        <Heading>Reviews</Heading>
      </div>
      {training.error && <Failure onRetry={training.reload}>{training.error.message}</Failure>}
      {!training.value && !training.error && <Waiting>Loading…</Waiting>}
      {training.value && <TrainingStatus training={training.value} onChange={training.reload} />}
      <Uploads onChange={training.reload} />
      <section class="card stack">
        <h2>One artist</h2>
        <OneReview artist={artist} onArtist={setArtist} onChange={training.reload} />
        {artist.trim() && <HeldReviews artist={artist} stamp={training.value} onChange={training.reload} />}
      </section>
      <MusicalWordsForm onChange={training.reload} />
    </div>
  );
}

function TrainingStatus({ training, onChange }: { training: Training; onChange: () => void }) {
  const retry = useAction();
  if (training.status === 'failed') {
    return (
      <Failure onRetry={() => retry.run(() => startTraining().then(onChange))}>
        {retry.error ?? `Training failed, so the earlier map is still shown: ${training.reason}`}
      </Failure>
    );
  }
  return (
    <p class="notice" role="status">
      {training.status === 'training'
        ? 'Learning the changes. The earlier map is shown until then.'
        : `The map holds ${counted(training.artists, 'artist')}, from ${counted(training.reviews, 'review')}.`}
      <a href="/artists">See the map</a>
    </p>
  );
}

const summaryOf = ({ added, duplicates, skipped }: AddedReviews) =>
  [`${counted(added, 'review')} added`, duplicates && `${duplicates} already held`, skipped && `${skipped} left out`]
    .filter(Boolean)
    .join(', ');

function Uploads({ onChange }: { onChange: () => void }) {
  const [results, setResults] = useState<{ file: string; outcome: AddedReviews | string }[]>([]);
  const [waiting, setWaiting] = useState(0);

  async function upload(files: File[]) {
    setWaiting((count) => count + files.length);
    for (const file of files) {
      const outcome = await importReviews(file).catch(messageOf);
      setResults((before) => [...before, { file: file.name, outcome }]);
      setWaiting((count) => count - 1);
    }
    onChange();
  }

  return (
    <section class="card stack">
      <h2>From files</h2>
      <p class="muted">
        A sheet or JSON Lines with the columns <b>artist</b> and <b>review</b>, or text files named after their artists.
        Markup is taken out. A file may have up to 20 MB.
      </p>
      <div>
        <FileButton label="Choose files" dropLabel="Drop to add reviews" multiple onFiles={(all) => void upload(all)} />
      </div>
      {results.length > 0 && (
        <ul class="rows" aria-label="Files">
          {results.map(({ file, outcome }, index) => (
            <li key={index}>
              <div class="grow">
                <b dir="auto">{file}</b>
                {typeof outcome === 'string' ? (
                  <Failure>{outcome}</Failure>
                ) : (
                  [summaryOf(outcome), ...outcome.warnings].map((line, place) => (
                    <p key={place} class="muted small">
                      {line}
                    </p>
                  ))
                )}
              </div>
            </li>
          ))}
        </ul>
      )}
      {waiting > 0 && <Waiting>Sending {counted(waiting, 'file')}…</Waiting>}
    </section>
  );
}

interface OneReviewProps {
  artist: string;
  onArtist: (name: string) => void;
  onChange: () => void;
}

function OneReview({ artist, onArtist, onChange }: OneReviewProps) {
  const [text, setText] = useState('');
  const adding = useAction();

  async function add() {
    const { added, warnings } = await addReview(artist, text);
    if (added === 0) {
      throw new Error(warnings[0] ?? 'The artist has this review already.');
    }
    setText('');
    onChange();
  }

  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        adding.run(add);
      }}
    >
      <label class="field">
        Artist
        <input required maxLength={200} value={artist} onInput={(event) => onArtist(event.currentTarget.value)} />
      </label>
      <label class="field">
        A new review
        <textarea required rows={4} value={text} onInput={(event) => setText(event.currentTarget.value)} />
      </label>
      {adding.error && <Failure>{adding.error}</Failure>}
      <div>
        <button class="button primary" aria-disabled={adding.busy}>
          Add the review
        </button>
      </div>
    </form>
  );
}
