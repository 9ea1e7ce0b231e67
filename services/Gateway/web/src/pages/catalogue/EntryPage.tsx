import { useState } from 'preact/hooks';
import { getEntry, listRelated, saveEntry, type Entry } from '../../api/catalogue';
import { isMissing } from '../../api/http';
import { useAction } from '../../api/useAction';
import { useLoad } from '../../api/useLoad';
import { usePages } from '../../api/usePages';
import { Heading } from '../../components/Heading';
import { NotFound } from '../../components/NotFound';
import { Failure, Waiting } from '../../components/Notice';
import { capitalised } from '../../format';
import { useIsArchivist } from '../../session';
import { ItemRow } from '../archive/ItemRow';
import { History } from './History';
import { Line, Paragraphs, Rights, useDraft } from './inputs';
import { PagedRows } from './PagedRows';
import { RightsBadges } from './RightsBadges';
import { dateInWords, hasRights, plurals } from './wording';
import './catalogue.css';

export function EntryPage({ id }: { id: string }) {
  const entry = useLoad((signal) => getEntry(id, signal), [id]);
  if (isMissing(entry.error)) {
    return (
      <NotFound title="No such entry">
        You may have to <a href="/sign-in">sign in</a> to see it.
      </NotFound>
    );
  }

  return (
    <div class="column stack">
      {entry.error && <Failure onRetry={entry.reload}>{entry.error.message}</Failure>}
      {entry.value ? (
        <Contents entry={entry.value} onChange={entry.reload} />
      ) : (
        !entry.error && <Waiting>Loading…</Waiting>
      )}
    </div>
  );
}

function Contents({ entry, onChange }: { entry: Entry; onChange: () => void }) {
  const items = usePages((token, signal) => listRelated({ entry: entry.id }, token, signal), [entry.version]);
  const [isEditing, setEditing] = useState(false);
  const isArchivist = useIsArchivist();

  function close() {
    setEditing(false);
    onChange();
  }

  return (
    <>
      <div class="title-row">
        <div class="grow">
          <p class="eyebrow">
            <a href={`/catalogue?type=${entry.type}`}>{plurals[entry.type]}</a>
          </p>
          <Heading>{entry.name}</Heading>
          <p class="muted">
            {capitalised([dateInWords(entry.date), entry.place].filter(Boolean).join(' · '))}
            <RightsBadges entry={entry} />
          </p>
        </div>
        {isArchivist && !isEditing && (
          <button type="button" class="button" onClick={() => setEditing(true)}>
            Edit
          </button>
        )}
      </div>
      {isEditing ? (
        <Editor entry={entry} onClose={close} />
      ) : (
        <>
          {entry.summary && (
            <p class="prose" dir="auto">
              {entry.summary}
            </p>
          )}
          {entry.url && (
            <p>
              <a href={entry.url} rel="noreferrer">
                {entry.url}
              </a>
            </p>
          )}
          <PagedRows pages={items} label="Items" empty="No item names it yet.">
            {(item) => <ItemRow key={item.id} item={item} />}
          </PagedRows>
        </>
      )}
    </>
  );
}

function Editor({ entry, onClose }: { entry: Entry; onClose: () => void }) {
  const { draft, change, bind } = useDraft(entry);
  const saving = useAction();

  function save(event: Event) {
    event.preventDefault();
    saving.run(() => saveEntry(entry, draft).then(onClose));
  }

  return (
    <>
      <form class="stack" onSubmit={save}>
        <div class="fields card">
          <Line {...bind('name', 'Name')} />
          <Line {...bind('date', 'Dates')} placeholder="1881-1945" />
          <Line {...bind('place', 'Place')} />
          <Line {...bind('url', 'Web address')} placeholder="https://" />
          <Paragraphs {...bind('summary', entry.type === 'licence' ? 'Terms' : 'About')} />
          {hasRights(entry.type) && (
            <Rights access={bind('access', 'Access')} embargo={bind('embargoUntil', 'Embargo until')} />
          )}
          <p class="muted small whole">
            A new name{hasRights(entry.type) && ', or new rights,'} will reach all of its items.
          </p>
        </div>
        {saving.error && <Failure>{saving.error}</Failure>}
        <p class="fields">
          <button class="button primary">Save</button>
          <button type="button" class="button" onClick={onClose}>
            Cancel
          </button>
        </p>
      </form>
      <History id={entry.id} version={entry.version} onUse={(earlier) => change({ ...earlier.entry })} />
    </>
  );
}
