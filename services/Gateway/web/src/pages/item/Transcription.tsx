import type { Item } from '../../api/items';
import { Transcribed } from '../rhythm/Transcribed';

export function ItemTranscription({ item }: { item: Item }) {
  return (
    <div class="stack">
      <Transcribed take={item.id} name={item.title} />
      <p class="muted small">
        To choose the bar lines and tempi yourself, <a href={`/rhythm/kant?item=${item.id}`}>open it in Kant</a>.
      </p>
    </div>
  );
}
