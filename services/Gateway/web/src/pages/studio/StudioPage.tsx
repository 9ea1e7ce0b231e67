import { Rooms, type Room } from '../../components/Rooms';
import './studio.css';

const rooms: Room[] = [
  { path: 'instruments', title: 'Instruments', load: () => import('./InstrumentsRoom') },
  { path: 'loops', title: 'Loops', load: () => import('./LoopsRoom') },
  { path: 'fugue', title: 'Fugue', load: () => import('./FugueRoom') },
  { path: 'aperiodic', title: 'Aperiodic', load: () => import('./AperiodicRoom') },
  { path: 'curves', title: 'Curves', load: () => import('./CurvesRoom') },
  { path: 'explore', title: 'Explore', load: () => import('./ExploreRoom') },
  { path: 'open-form', title: 'Open form', load: () => import('./open-form/OpenFormRoom') },
  { path: 'hands', title: 'Hands', load: () => import('./hands/HandsRoom') },
];

export function StudioPage({ room }: { room: string }) {
  return <Rooms title="Studio" path="/studio" rooms={rooms} room={room} />;
}
