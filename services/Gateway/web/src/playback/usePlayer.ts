import { useEffect, useMemo, useState } from 'preact/hooks';
import { getNotes, type Item } from '../api/items';
import type { Note } from '../pitch';
import { useStore } from '../store';
import { Player } from './Player';
import { RecordingSound } from './RecordingSound';
import { ScoreSound } from './ScoreSound';

/** A player for a quick listen, apart from the bar and the queue. It falls silent when its component goes. */
export function usePlayer({ id, kind }: Pick<Item, 'id' | 'kind'>): Player {
  const player = useMemo(() => {
    const sound = kind === 'score' ? new ScoreSound(() => getNotes(id)) : new RecordingSound({ id });
    return new Player(sound);
  }, [id, kind]);
  useEffect(() => () => player.pause(), [player]);
  return player;
}

/** The same for notes that are no item. */
export function useNotesPlayer(notes: Note[]): Player {
  const player = useMemo(() => new Player(new ScoreSound(() => Promise.resolve(notes))), [notes]);
  useEffect(() => () => player.pause(), [player]);
  return player;
}

/** Renders its component on every frame while the player sounds, so keep that component small. */
export function usePosition(player: Player): number {
  const { sounding } = useStore(player.state);
  // Frames are counted, because two in a row can have the same time, and an unchanged state would end the loop.
  const [frame, setFrame] = useState(0);
  useEffect(() => {
    const request = sounding ? requestAnimationFrame(() => setFrame(frame + 1)) : 0;
    return () => cancelAnimationFrame(request);
  }, [sounding, frame]);
  return player.position();
}
