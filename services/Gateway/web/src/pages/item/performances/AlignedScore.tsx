import { useCallback, useMemo } from 'preact/hooks';
import type { Alignment } from '../../../api/alignment';
import type { Item } from '../../../api/items';
import type { ScoreContents } from '../../../api/scores';
import { LinePlot } from '../../../components/LinePlot';
import { PlayButton } from '../../../components/PlayButton';
import { Engraving } from '../../../engraving/Engraving';
import type { Player } from '../../../playback/Player';
import { useNotesPlayer, usePlayer, usePosition } from '../../../playback/usePlayer';
import type { Span } from '../../../span';

interface Props {
  score: [ScoreContents, string];
  alignment: Alignment;
  /** The performance, if it is an item. A file's notes are played on the page's own instrument. */
  held?: Item;
}

const labels = ['transformation', 'deletion', 'consolidation', 'fragmentation', 'ornament', 'insertion'];

export function AlignedScore({ score, alignment, held }: Props) {
  const played = useMemo(() => alignment.notes.flatMap((note) => note.played ?? []), [alignment]);
  const ofNotes = useNotesPlayer(played);
  const ofItem = usePlayer(held ?? { id: '', kind: 'score' });
  const player = held ? ofItem : ofNotes;
  const counts = labels.map((label) => alignment.notes.filter((note) => note.label === label).length);

  return (
    <>
      <div class="actions">
        <PlayButton player={player} what="this performance" />
        <p class="muted small grow">
          Click a bar to hear it.
          {alignment.transposition !== 0 && ` It is played ${alignment.transposition} semitones from the written key.`}
        </p>
        <ul class="marks small">
          {labels.map(
            (label, index) =>
              counts[index] !== 0 && (
                <li key={label}>
                  {index < 4 && <span class="swatch" style={{ background: `var(--series-${index})` }} />}
                  {label}: {counts[index]}
                </li>
              ),
          )}
        </ul>
      </div>
      <Following score={score} alignment={alignment} player={player} />
      <LinePlot
        caption="The tempo, in quarter notes a minute, over the seconds of the performance"
        lines={[
          {
            x: alignment.tempo.map(({ seconds }) => seconds),
            y: alignment.tempo.map(({ tempo }) => tempo),
            colour: 'accent',
          },
        ]}
      />
    </>
  );
}

function Following({ score: [contents, musicXml], alignment, player }: Props & { player: Player }) {
  const seconds = usePosition(player);
  const byNote = useMemo(() => new Map(alignment.notes.map((pair) => [pair.note, pair])), [alignment]);
  const colour = useCallback(
    (note: number) => {
      const index = labels.indexOf(byNote.get(note)?.label ?? '');
      return index < 0 ? undefined : `var(--series-${index})`;
    },
    [byNote],
  );
  const times = useMemo(() => {
    // Pages are turned by a search that needs rising starts, and a note that is left out never sounds.
    let start = 0;
    return contents.notes.map((_, note): Span => {
      const { played } = byNote.get(note) ?? {};
      start = Math.max(start, played?.onset ?? 0);
      return { start, end: played?.offset ?? start };
    });
  }, [contents, byNote]);

  function hear(index = 0) {
    // A repeat that the performer leaves out is heard the other time through.
    const number = contents.bars[index]?.number;
    const found =
      alignment.bars.find(({ bar }) => bar === index) ??
      alignment.bars.find(({ bar }) => contents.bars[bar]?.number === number);
    if (found) {
      player.play(Math.max(0, found.start - 0.03));
    }
  }

  return (
    <Engraving
      musicXml={musicXml}
      label="The score, following the performance"
      times={times}
      colour={colour}
      cursor={seconds > 0 ? seconds : undefined}
      onPick={({ bar }) => hear(bar)}
    />
  );
}
