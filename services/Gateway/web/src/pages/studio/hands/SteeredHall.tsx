import { useEffect, useState } from 'preact/hooks';
import type { Item } from '../../../api/items';
import { getFeatures } from '../../../api/recordings';
import { useLoad } from '../../../api/useLoad';
import { ItemPicker } from '../../../components/ItemPicker';
import { Outcome } from '../../../components/Outcome';
import { PlayButton } from '../../../components/PlayButton';
import { mostChannels, onFloor, usualHall, wallMetres } from '../../../playback/hall/layout';
import { deckOf } from '../../../playback/queue';
import { HallPanel } from '../../item/hall/HallPanel';
import type { Hand } from './CameraView';

interface Props {
  hand?: Hand;
  posture?: 'Sound' | 'Silence';
}

/** The hand is the listener: it walks and turns, and its size is the reverberation. The postures play and pause. */
export function SteeredHall(props: Props) {
  const [item, setItem] = useState<Item>();
  const features = useLoad(async (signal) => item && getFeatures(item.id, signal), [item]);
  return (
    <>
      <ItemPicker label="A recording to walk through" kind="recording" chosen={item?.id} onPick={setItem} />
      <Outcome of={features} waiting="Loading…">
        {({ channels }) => item && !features.loading && <Walk item={item} channels={channels} {...props} />}
      </Outcome>
    </>
  );
}

function Walk({ item, channels, hand, posture }: Props & { item: Item; channels: number }) {
  const deck = deckOf(item);

  useEffect(() => {
    if (hand) {
      const place = onFloor({ x: (2 * hand.x - 1) * wallMetres, y: (2 * hand.y - 1) * wallMetres });
      const listener = { ...place, heading: 5 * Math.round((hand.angle * 72) / Math.PI) };
      deck.hall.choose({
        ...(deck.hall.hall.get() ?? usualHall(Math.min(channels, mostChannels))),
        listener,
        reverb: Math.round(10 * hand.size) / 20,
      });
    }
  }, [hand?.x, hand?.y, hand?.angle, hand?.size]);

  useEffect(() => {
    if (posture && deck.player.state.get().sounding !== (posture === 'Sound')) {
      deck.player.toggle();
    }
  }, [posture]);

  return (
    <>
      <PlayButton player={deck.player} what={item.title} />
      <HallPanel deck={deck} channels={channels} />
    </>
  );
}
