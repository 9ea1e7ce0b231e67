import { useLayoutEffect } from 'preact/hooks';
import type { Item } from '../../api/items';
import { listAnnotations } from '../../api/listening';
import { useLoad } from '../../api/useLoad';
import { Panel } from '../../components/Panel';
import { deckOf } from '../../playback/queue';
import { address } from '../../router';
import { useStore } from '../../store';
import { Relatives } from '../notes/Relatives';
import { EmbedSnippet } from './EmbedSnippet';
import { ListeningNotes } from './notes/ListeningNotes';
import { Performances } from './performances/Performances';
import { RecordingView } from './recording/RecordingView';
import { ScoreView } from './ScoreView';
import { Surprise } from './surprise/Surprise';
import { Themes } from './themes/Themes';
import { NoteMarks } from './timeline/Overview';
import { ItemTranscription } from './Transcription';
import './embed-snippet.css';

/** All that an item's page has for listening. A material has none of it. */
export function ItemPlayer({ item }: { item: Item }) {
  return ['recording', 'score'].includes(item.kind) ? <Listening item={item} /> : null;
}

function Listening({ item }: { item: Item }) {
  const deck = deckOf(item);
  const { player } = deck;
  const notes = useLoad((signal) => listAnnotations(item.id, signal), [item.id]);
  const asked = Number(useStore(address).searchParams.get('t'));
  useLayoutEffect(() => {
    if (asked > 0 && asked < item.seconds) {
      player.seek(asked);
    }
  }, [asked]);

  return (
    <>
      <NoteMarks.Provider value={notes.value?.filter(({ replyTo }) => !replyTo) ?? []}>
        {item.kind === 'score' ? <ScoreView item={item} player={player} /> : <RecordingView item={item} deck={deck} />}
      </NoteMarks.Provider>
      {item.kind === 'score' && (
        <>
          <Panel title="Themes">
            <Themes item={item} player={player} />
          </Panel>
          <Panel title="Surprise">
            <Surprise item={item} player={player} />
          </Panel>
          <Panel title="Performances">
            <Performances item={item} />
          </Panel>
        </>
      )}
      {(item.kind === 'recording' || item.mediaType === 'audio/midi') && (
        <Panel title="Transcription">
          <ItemTranscription item={item} />
        </Panel>
      )}
      <Panel title="Related tunes">
        <Relatives id={item.id} />
      </Panel>
      <ListeningNotes deck={deck} notes={notes} />
      <EmbedSnippet item={item} player={player} />
    </>
  );
}
