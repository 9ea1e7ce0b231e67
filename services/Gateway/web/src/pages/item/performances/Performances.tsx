import { useState } from 'preact/hooks';
import { alignFile, getAlignment } from '../../../api/alignment';
import type { Item } from '../../../api/items';
import { useLoad } from '../../../api/useLoad';
import { FileButton } from '../../../components/FileButton';
import { ItemPicker } from '../../../components/ItemPicker';
import { Outcome } from '../../../components/Outcome';
import { useAuthorship } from '../../../session';
import { useScore } from '../score/ItemEngraving';
import { AlignedScore } from './AlignedScore';

/** Lays a score over a recording or a played MIDI file of it. */
export function Performances({ item }: { item: Item }) {
  const [chosen, choose] = useState<Item | File>();
  const { mayWrite } = useAuthorship();
  const piece = item.links.find(({ type }) => type === 'piece');

  return (
    <div class="stack">
      <ItemPicker
        label="A recording or played MIDI file of this piece"
        suggested={piece ? { entry: piece.id } : { q: item.title }}
        except={item.id}
        chosen={chosen && 'id' in chosen ? chosen.id : undefined}
        onPick={choose}
      />
      {mayWrite && (
        <p>
          <FileButton
            label="Compare a file of your own"
            dropLabel="Drop your performance"
            onFiles={([file]) => choose(file)}
          />
        </p>
      )}
      {chosen && <Compared key={chosen instanceof File ? chosen.name : chosen.id} item={item} performance={chosen} />}
    </div>
  );
}

function Compared({ item, performance }: { item: Item; performance: Item | File }) {
  const score = useScore(item);
  const isFile = performance instanceof File;
  const aligned = useLoad(
    (signal) => (isFile ? alignFile(item.id, performance, signal) : getAlignment(item.id, performance.id, signal)),
    [performance],
  );
  return (
    <Outcome of={aligned} waiting="Aligning…">
      {(alignment) =>
        alignment.isSamePiece ? (
          score.value && (
            <AlignedScore score={score.value} alignment={alignment} held={isFile ? undefined : performance} />
          )
        ) : (
          <p class="notice" role="status">
            That seems to be another piece: it does not follow this score.
          </p>
        )
      }
    </Outcome>
  );
}
