import { acceptItem } from '../../api/catalogue';
import { isMissing } from '../../api/http';
import { getItem, type Item } from '../../api/items';
import { useAction } from '../../api/useAction';
import { useLoad, usePolling } from '../../api/useLoad';
import { Heading } from '../../components/Heading';
import { NoSuchItem } from '../../components/NotFound';
import { Failure, Waiting } from '../../components/Notice';
import { StatusBadges } from '../../components/StatusBadges';
import { capitalised, clock } from '../../format';
import { itemPage } from '../../router';
import { useIsArchivist } from '../../session';
import { About, Lyrics, Related } from './About';
import { Analyses } from './Analyses';
import { ItemPlayer } from './ItemPlayer';
import { Material } from './Material';
import { Original } from './Original';
import './item.css';

export function ItemPage({ id }: { id: string }) {
  const item = useLoad((signal) => getItem(id, signal), [id]);
  usePolling(item, ({ analyses }) => analyses.some((analysis) => analysis.status === 'waiting'));

  if (isMissing(item.error)) {
    return <NoSuchItem />;
  }

  return (
    <div class="stack">
      {item.error && <Failure onRetry={item.reload}>{item.error.message}</Failure>}
      {item.value ? <Contents item={item.value} onChange={item.reload} /> : !item.error && <Waiting>Loading…</Waiting>}
    </div>
  );
}

function Contents({ item, onChange }: { item: Item; onChange: () => void }) {
  const { summary, lyrics } = item.description;
  const isMaterial = item.kind === 'material';
  const acceptance = useAction();
  return (
    <>
      <div class="title-row">
        <div class="grow">
          <p class="eyebrow">{[capitalised(item.kind), item.collection].filter(Boolean).join(' · ')}</p>
          <Heading>{item.title}</Heading>
          <p class="muted">
            {[item.artist, !isMaterial && clock(item.seconds)].filter(Boolean).join(' · ')}
            <StatusBadges item={item} />
          </p>
        </div>
        {item.standing === 'waiting' && (
          <button
            type="button"
            class="button primary"
            onClick={() => acceptance.run(() => acceptItem(item.id).then(onChange))}
          >
            Accept
          </button>
        )}
        {item.kind === 'score' && (
          <>
            <a class="button" href={`${itemPage(item.id)}/practice`}>
              Practise
            </a>
            <a class="button" href={`/studio/instruments?item=${item.id}`}>
              Hear in the studio
            </a>
          </>
        )}
        {!isMaterial && (
          <a class="button" href={`${itemPage(item.id)}/similar`}>
            More like this
          </a>
        )}
        {useIsArchivist() && (
          <a class="button" href={`${itemPage(item.id)}/edit`}>
            Edit
          </a>
        )}
      </div>
      {acceptance.error && <Failure>{acceptance.error}</Failure>}
      {summary && (
        <p class="prose" dir="auto">
          {summary}
        </p>
      )}
      {isMaterial ? <Material item={item} /> : <ItemPlayer item={item} />}
      <div class="particulars">
        <About item={item} />
        {lyrics && <Lyrics text={lyrics} />}
        <Related title="Copies" filter={{ copyOf: item.id }} />
        <Related title="Materials" filter={{ accompanies: item.id }} />
        <Original item={item} />
        {!isMaterial && <Analyses item={item} onChange={onChange} />}
      </div>
    </>
  );
}
