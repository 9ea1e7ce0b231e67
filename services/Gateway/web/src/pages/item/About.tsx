import type { ComponentChildren } from 'preact';
import { listRelated } from '../../api/catalogue';
import { getItem, type Item } from '../../api/items';
import { useLoad } from '../../api/useLoad';
import { usePages } from '../../api/usePages';
import { capitalised } from '../../format';
import { itemPage } from '../../router';
import { ItemRow } from '../archive/ItemRow';
import { PagedRows } from '../catalogue/PagedRows';
import { dateInWords, entryPage } from '../catalogue/wording';

/** The description, with each name a link to its entry. */
export function About({ item }: { item: Item }) {
  const { date, place, language, identifier, fields, copyOf, accompanies, embargoUntil } = item.description;
  const rows: [string, ComponentChildren][] = [
    ...item.links.map(({ id, type, name, role }): [string, ComponentChildren] => [
      role || type,
      <a href={entryPage(id)}>{name}</a>,
    ]),
    ['date', capitalised(dateInWords(date))],
    ['place', place],
    ['language', language],
    ...fields.map(({ name, value }): [string, ComponentChildren] => [
      name,
      name === 'made from' && /^\w+$/.test(value) ? <ItemLink id={value} /> : value,
    ]),
    ['shelf mark', identifier],
    ['copy of', copyOf && <ItemLink id={copyOf} />],
    ['accompanies', accompanies && <ItemLink id={accompanies} />],
    ['embargo until', new Date(embargoUntil) > new Date() && dateInWords(embargoUntil)],
    ['permanent id', item.id],
  ];

  return (
    <section class="stack">
      <h2 class="eyebrow">In the catalogue</h2>
      <dl class="record small">
        {rows.flatMap(([name, value]) => (value ? [<dt>{capitalised(name)}</dt>, <dd dir="auto">{value}</dd>] : []))}
      </dl>
    </section>
  );
}

export function Lyrics({ text }: { text: string }) {
  return (
    <section class="stack">
      <h2 class="eyebrow">Lyrics</h2>
      <p class="prose" dir="auto">
        {text}
      </p>
    </section>
  );
}

/** The items that name this one, if there are any. */
export function Related({ title, filter }: { title: string; filter: Record<string, string> }) {
  const items = usePages((token, signal) => listRelated(filter, token, signal), Object.values(filter));
  return items.rows?.length ? (
    <section class="stack">
      <h2 class="eyebrow">{title}</h2>
      <PagedRows pages={items} label={title} empty="">
        {(item) => <ItemRow key={item.id} item={item} />}
      </PagedRows>
    </section>
  ) : null;
}

function ItemLink({ id }: { id: string }) {
  const item = useLoad((signal) => getItem(id, signal), [id]).value;
  return <a href={itemPage(id)}>{item?.title ?? id}</a>;
}
