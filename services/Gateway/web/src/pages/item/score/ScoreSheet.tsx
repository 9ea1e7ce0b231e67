import { useMemo, useState } from 'preact/hooks';
import type { Item } from '../../../api/items';
import { scoreFilePath, type Reading, type ScoreContents } from '../../../api/scores';
import { lastMatches } from '../../../api/search';
import { Choice } from '../../../components/Fields';
import type { Player } from '../../../playback/Player';
import { address } from '../../../router';
import { useStore } from '../../../store';
import { byMatch, byVoice, plain, type Marking } from './colourings';
import { ItemEngraving, useScore } from './ItemEngraving';
import { ReadingChoices } from './ReadingChoices';
import './score.css';

/** An item's engraved score, with the choice of what is marked in it and how it is read. */
export function ScoreSheet({ item, player }: { item: Item; player: Player }) {
  const [reading, setReading] = useState<Reading>({ voices: '', spelling: '', open: false });
  const [chosen, choose] = useState<string>();
  const loaded = useScore(item, reading);
  const score = loaded.value?.[0];
  const markings = useMarkings(item, score);
  const marking = markings.find(({ name }) => name === chosen) ?? markings[0] ?? plain;

  return (
    <section class="card stack score-sheet" aria-label="Score">
      <div class="fields">
        {markings.length > 1 && (
          <Choice
            label="Mark"
            options={Object.fromEntries(markings.map(({ name }) => [name, name]))}
            value={marking.name}
            onChange={choose}
          />
        )}
        <ul class="marks grow small">
          {marking.legend?.map(({ label, colour }) => (
            <li key={label} dir="auto">
              <span class="swatch" style={{ background: colour }} />
              {label}
            </li>
          ))}
        </ul>
        <a class="button" href={scoreFilePath(item.id, 'musicxml', reading)} download={`${item.title}.musicxml`}>
          MusicXML
        </a>
        <a class="button" href={scoreFilePath(item.id, 'midi', reading)} download={`${item.title}.mid`}>
          MIDI
        </a>
      </div>
      <ItemEngraving item={item} player={player} score={loaded} colour={marking.colour} reveal={marking.reveal} />
      <ReadingChoices reading={reading} score={score} onChange={setReading} />
    </section>
  );
}

/** The first is shown until another is chosen. */
function useMarkings(item: Item, score?: ScoreContents): Marking[] {
  const query = useStore(address).searchParams;
  const span = { start: Number(query.get('t')), end: Number(query.get('until')) };
  return useMemo(() => {
    const passage = lastMatches
      .get()
      .find(({ id, start }) => id === item.id && Math.abs(start - span.start) < 0.1)?.passage;
    const match = score && span.end > span.start ? byMatch(score, span, passage) : undefined;
    return [match, score && byVoice(score), plain].filter((marking) => marking !== undefined);
  }, [score, span.start, span.end]);
}
