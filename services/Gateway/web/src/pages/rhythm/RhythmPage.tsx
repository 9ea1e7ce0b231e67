import { Rooms, type Room } from '../../components/Rooms';

const rooms: Room[] = [
  { path: 'transcribe', title: 'Transcribe', load: () => import('./TranscribeRoom') },
  { path: 'kant', title: 'Kant', load: () => import('./KantRoom') },
  { path: 'polymetric', title: 'Polymetric', load: () => import('./PolymetricRoom') },
  { path: 'network', title: 'Network', load: () => import('./NetworkRoom') },
  { path: 'taps', title: 'Taps', load: () => import('./TapsRoom') },
];

export function RhythmPage({ room }: { room: string }) {
  return <Rooms title="Rhythm" path="/rhythm" rooms={rooms} room={room} />;
}
