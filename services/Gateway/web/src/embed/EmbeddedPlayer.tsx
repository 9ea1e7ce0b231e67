import { useMemo } from 'preact/hooks';
import { isMissing } from '../api/http';
import { getItem, type Item } from '../api/items';
import { useLoad } from '../api/useLoad';
import { Failure, Waiting } from '../components/Notice';
import { PlayButton } from '../components/PlayButton';
import { clock } from '../format';
import { newDeck } from '../playback/deck';
import { ExcerptStrip } from '../playback/ExcerptStrip';
import type { Player } from '../playback/Player';
import { usePosition } from '../playback/usePlayer';
import { itemPage } from '../router';
import { lengthOf, type Span } from '../span';
import { useStore } from '../store';

/** Times that make no sense for the item are passed over, since a visitor could do nothing about them. */
function spanAsked(query: URLSearchParams, { seconds }: Item): Span {
  const [from, to] = [Number(query.get('start')), Number(query.get('end'))];
  const start = from > 0 && from < seconds ? from : 0;
  return { start, end: to > start && to < seconds ? to : seconds };
}

export function EmbeddedPlayer({ id, query }: { id: string; query: URLSearchParams }) {
  const { value: item, error, reload } = useLoad((signal) => getItem(id, signal), [id]);
  const isAbsent = isMissing(error) || item?.seconds === 0;
  return (
    <div class="card prominent embedded-player">
      {isAbsent ? (
        <div>
          <h1>Nothing to play</h1>
          <p class="muted small">This item is not a public recording or score, or it has been withdrawn.</p>
        </div>
      ) : error ? (
        <Failure onRetry={reload}>{error.message}</Failure>
      ) : item ? (
        <Contents item={item} span={spanAsked(query, item)} />
      ) : (
        <Waiting>Loading…</Waiting>
      )}
    </div>
  );
}

function Contents({ item, span }: { item: Item; span: Span }) {
  const deck = useMemo(() => {
    const made = newDeck(item);
    made.player.excerpt = span;
    made.player.seek(span.start);
    return made;
  }, [item]);
  const { error } = useStore(deck.player.state);

  return (
    <>
      <div class="heading">
        <PlayButton player={deck.player} what={item.title} />
        <div class="grow">
          <h1 class="clipped" dir="auto">
            <a href={itemPage(item.id, span.start)}>{item.title}</a>
          </h1>
          <p class="clipped muted small">
            {item.artist && `${item.artist} · `}
            <Elapsed player={deck.player} span={span} />
          </p>
        </div>
      </div>
      {error ? <Failure>{error}</Failure> : <ExcerptStrip deck={deck} span={span} />}
    </>
  );
}

function Elapsed({ player, span }: { player: Player; span: Span }) {
  return (
    <span class="figures">
      {clock(usePosition(player) - span.start)} / {clock(lengthOf(span))}
    </span>
  );
}
