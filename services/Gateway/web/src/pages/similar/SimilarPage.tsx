import { useEffect, useState } from 'preact/hooks';
import { aspects, findSimilarTracks, listArtists, type Aspect, type SimilarTracks } from '../../api/artists';
import { isMissing } from '../../api/http';
import { getItem, type Item } from '../../api/items';
import { useLoad } from '../../api/useLoad';
import { Heading } from '../../components/Heading';
import { NoSuchItem } from '../../components/NotFound';
import { Failure, Waiting } from '../../components/Notice';
import { ListenButton } from '../../components/QueueButtons';
import { itemPage } from '../../router';
import { artistPage } from '../artists/taste';
import { Joystick } from './Joystick';
import { evenWeights } from './triangle';
import './similar.css';

const lacks: Record<Aspect, string> = { sound: 'analysed sound', lyrics: 'lyrics', style: 'artist' };

export function SimilarPage({ id }: { id: string }) {
  const item = useLoad((signal) => getItem(id, signal), [id]);
  if (isMissing(item.error)) {
    return <NoSuchItem />;
  }
  if (item.error) {
    return <Failure onRetry={item.reload}>{item.error.message}</Failure>;
  }
  return item.value ? <Blend item={item.value} /> : <Waiting>Loading…</Waiting>;
}

function Blend({ item }: { item: Item }) {
  const [weights, setWeights] = useState(evenWeights);
  const [settled, setSettled] = useState(weights);
  const found = useLoad((signal) => findSimilarTracks(item.id, settled, signal), [settled]);
  const reviewed = useLoad(async (signal) => (item.artist ? listArtists({ q: item.artist }, 1, signal) : []), []);
  const isOnMap = reviewed.value?.[0]?.name.localeCompare(item.artist, 'en', { sensitivity: 'base' }) === 0;
  const missing = aspects.filter((aspect) => found.value?.aspects.includes(aspect) === false);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(weights), 80);
    return () => clearTimeout(timer);
  }, [weights]);

  return (
    <div class="stack">
      <div>
        <p class="eyebrow">More like</p>
        <Heading>{item.title}</Heading>
        <p class="similar-links">
          <a href={itemPage(item.id)}>Back to the item</a>
          {isOnMap && <a href={artistPage(item.artist)}>{item.artist} on the map of artists</a>}
        </p>
      </div>
      <div class="blend">
        <div class="stack">
          <Joystick weights={weights} available={found.value?.aspects ?? [...aspects]} onChange={setWeights} />
          <p class="muted small">
            Drag the knob towards what matters to you.{' '}
            {missing.length > 0 && `This item has no ${missing.map((aspect) => lacks[aspect]).join(' or ')} to go by.`}
          </p>
        </div>
        {found.error ? (
          <Failure onRetry={found.reload}>{found.error.message}</Failure>
        ) : found.value ? (
          <Tracks found={found.value} isLoading={found.loading} />
        ) : (
          <Waiting>Looking…</Waiting>
        )}
      </div>
    </div>
  );
}

function Tracks({ found, isLoading }: { found: SimilarTracks; isLoading: boolean }) {
  return found.similar.length === 0 ? (
    <div class="empty" role="status">
      <h2>Nothing like it</h2>
      <p>{found.aspects.length > 0 ? 'No other item is alike in what you chose.' : 'It has nothing to compare.'}</p>
    </div>
  ) : (
    <ol class="rows similar-tracks" aria-label="Similar items" aria-busy={isLoading}>
      {found.similar.map(({ track, because, ...likeness }) => (
        <li key={track.id}>
          <ListenButton item={track} />
          <div class="grow">
            <a href={itemPage(track.id)} dir="auto">
              {track.title}
            </a>
            <p class="muted small">{[track.artist, because].filter(Boolean).join(' · ')}</p>
          </div>
          <span
            class="likeness"
            role="img"
            aria-label={aspects.map((each) => `${each} ${Math.round(100 * (likeness[each] ?? 0))}%`).join(', ')}
          >
            {aspects.map((aspect) => (
              <span key={aspect} class={aspect} style={{ '--share': likeness[aspect] ?? 0 }} />
            ))}
          </span>
        </li>
      ))}
    </ol>
  );
}
