import { Rooms, type Room } from '../../components/Rooms';

const rooms: Room[] = [];

export function StudioPage({ room }: { room: string }) {
  return <Rooms title="Studio" path="/studio" rooms={rooms} room={room} />;
}
