import { saveItem, type Description } from '../../api/catalogue';
import { isMissing } from '../../api/http';
import { getItem, type Item } from '../../api/items';
import { useAction } from '../../api/useAction';
import { useLoad } from '../../api/useLoad';
import { Heading } from '../../components/Heading';
import { NoSuchItem } from '../../components/NotFound';
import { Failure, Waiting } from '../../components/Notice';
import { itemPage, navigate } from '../../router';
import { History } from './History';
import { Line, Name, Paragraphs, Rights, useDraft } from './inputs';
import './catalogue.css';

export function EditPage({ id }: { id: string }) {
  const item = useLoad((signal) => getItem(id, signal), [id]);
  if (isMissing(item.error)) {
    return <NoSuchItem />;
  }
  return (
    <div class="column stack">
      {item.error && <Failure onRetry={item.reload}>{item.error.message}</Failure>}
      {item.value ? <Editor item={item.value} /> : !item.error && <Waiting>Loading…</Waiting>}
    </div>
  );
}

/** People paste an item's address more readily than its id. */
const idIn = (text: string) => /\/items\/(\w+)/.exec(text)?.[1] ?? text;

function Editor({ item }: { item: Item }) {
  const { draft, change, bind } = useDraft(item.description);
  const saving = useAction();

  function save(event: Event) {
    event.preventDefault();
    const description = { ...draft, copyOf: idIn(draft.copyOf), accompanies: idIn(draft.accompanies) };
    saving.run(() => saveItem(item, description).then(() => navigate(itemPage(item.id))));
  }

  function use(description?: Description) {
    change({ ...description });
    document.querySelector<HTMLElement>('form input')?.focus();
  }

  return (
    <>
      <div>
        <p class="eyebrow">Edit</p>
        <Heading>{item.title}</Heading>
      </div>
      <form class="stack" onSubmit={save}>
        <fieldset class="fields card">
          <legend>What it is</legend>
          <Line {...bind('title', 'Title')} placeholder={item.title} />
          <Name {...bind('piece', 'Piece')} type="piece" />
          <Name {...bind('performance', 'Performance, session or album')} type="performance" />
          <Line {...bind('date', 'Date')} placeholder="1932-05-17, c. 1932, 1930s" />
          <Line {...bind('place', 'Place')} />
          <Line {...bind('language', 'Language')} />
          <Paragraphs {...bind('summary', 'About it')} />
          <Paragraphs {...bind('lyrics', 'Lyrics')} />
        </fieldset>
        <fieldset class="fields card">
          <legend>People</legend>
          <Name {...bind('artist', 'Main performer')} type="person" />
          <Credits credits={draft.credits} onChange={(credits) => change({ credits })} />
        </fieldset>
        <fieldset class="fields card">
          <legend>Genre, raga, instrument and the like</legend>
          <Fields fields={draft.fields} onChange={(fields) => change({ fields })} />
        </fieldset>
        <fieldset class="fields card">
          <legend>Holding and rights</legend>
          <Name {...bind('collection', 'Collection')} type="collection" />
          <Line {...bind('identifier', 'Shelf mark')} />
          <Line {...bind('copyOf', 'Copy of')} placeholder="The master's address or id" />
          <Line {...bind('accompanies', 'Accompanies')} placeholder="An item's address or id" />
          <Rights access={bind('access', 'Access')} embargo={bind('embargoUntil', 'Embargo until')} />
          <Name {...bind('licence', 'Licence')} type="licence" />
          <p class="muted small whole">Where the collection or the licence is stricter, its rights hold.</p>
        </fieldset>
        {saving.error && <Failure>{saving.error}</Failure>}
        <p class="fields">
          <button class="button primary">Save</button>
          <a class="button" href={itemPage(item.id)}>
            Cancel
          </a>
        </p>
      </form>
      <History id={item.id} version={item.version} onUse={({ description }) => use(description)} />
    </>
  );
}

/** There is always one empty row to type into; the server drops rows that stay or become empty. */
function Credits({ credits, onChange }: { credits: Description['credits']; onChange: (all: typeof credits) => void }) {
  return (
    <>
      {[...credits, { name: '', role: '' }].map((credit, index) => {
        const set = (part: Partial<typeof credit>) => onChange(replaced(credits, index, { ...credit, ...part }));
        return (
          <div key={index} class="fields whole">
            <Name label={`Person ${index + 1}`} type="person" value={credit.name} onInput={(name) => set({ name })} />
            <Line
              label={`Role ${index + 1}`}
              placeholder="composer, recordist, tabla"
              value={credit.role}
              onInput={(role) => set({ role })}
            />
          </div>
        );
      })}
    </>
  );
}

function Fields({ fields, onChange }: { fields: Description['fields']; onChange: (all: typeof fields) => void }) {
  return (
    <>
      {[...fields, { name: '', value: '' }].map((field, index) => {
        const set = (part: Partial<typeof field>) => onChange(replaced(fields, index, { ...field, ...part }));
        return (
          <div key={index} class="fields whole">
            <Line
              label={`Field ${index + 1}`}
              placeholder="genre"
              value={field.name}
              onInput={(name) => set({ name })}
            />
            <Line label={`Value ${index + 1}`} value={field.value} onInput={(value) => set({ value })} />
          </div>
        );
      })}
    </>
  );
}

function replaced<T>(rows: T[], index: number, row: T): T[] {
  return [...rows.slice(0, index), row, ...rows.slice(index + 1)];
}
