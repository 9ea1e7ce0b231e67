import { useState } from 'preact/hooks';
import type { Query } from '../api/http';
import { listItems, type Item } from '../api/items';
import { useLoad, useSettled } from '../api/useLoad';
import { TextField } from './Fields';
import { Failure } from './Notice';

interface Props {
  label: string;
  /** What is offered until something is typed. */
  suggested?: Query;
  kind?: 'score' | 'recording';
  /** An item never to offer. */
  except?: string;
  chosen?: string;
  onPick: (item: Item) => void;
}

const mostShown = 6;

/** Finds an item by its words. */
export function ItemPicker({ label, suggested, kind, except, chosen, onPick }: Props) {
  const [typed, setTyped] = useState('');
  const q = useSettled(typed.trim());
  const found = useLoad(
    (signal) => listItems({ ...(q ? { q } : suggested), kind: kind ?? '', pageSize: 30 }, signal),
    [q],
  );
  const items = found.value?.items.filter(({ id, seconds }) => seconds > 0 && id !== except).slice(0, mostShown);

  return (
    <div class="stack">
      <TextField label={label} value={typed} onChange={setTyped} example="Title or artist" wide />
      {found.error && <Failure onRetry={found.reload}>{found.error.message}</Failure>}
      {items?.length === 0 && <p class="muted small">{q ? 'Nothing matches.' : 'Type to search the archive.'}</p>}
      {items && items.length > 0 && (
        <div class="found-items" role="group" aria-label="Items found">
          {items.map((item) => (
            <button
              key={item.id}
              type="button"
              class="button"
              aria-pressed={item.id === chosen}
              onClick={() => onPick(item)}
            >
              <bdi>{item.title}</bdi>
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
