import type { ComponentType } from 'preact';
import { useLoad } from '../api/useLoad';
import { Heading } from './Heading';
import { NotFound } from './NotFound';
import { Failure, Waiting } from './Notice';
import './rooms.css';

export interface Room {
  path: string;
  title: string;
  /** Its code is fetched when it is entered, so that people who only hum never load it. */
  load: () => Promise<{ default: ComponentType }>;
}

interface Props {
  title: string;
  path: string;
  rooms: Room[];
  /** The path of the open one; empty for the first. */
  room: string;
}

/** A page of several tools, one at a time. */
export function Rooms({ title, path, rooms, room }: Props) {
  const open = room === '' ? rooms[0] : rooms.find((each) => each.path === room);
  if (!open) {
    return <NotFound title="No such page">There is nothing at this address.</NotFound>;
  }
  return (
    <div class="stack">
      <Heading>{title}</Heading>
      <nav class="rooms" aria-label={title}>
        {rooms.map((each) => (
          <a key={each.path} href={`${path}/${each.path}`} aria-current={each === open ? 'page' : undefined}>
            {each.title}
          </a>
        ))}
      </nav>
      <Entered key={open.path} room={open} />
    </div>
  );
}

function Entered({ room }: { room: Room }) {
  const loaded = useLoad(room.load, [room]);
  if (loaded.error) {
    return <Failure onRetry={() => location.reload()}>This part could not be loaded. Check your connection.</Failure>;
  }
  return loaded.value ? <loaded.value.default /> : <Waiting>Loading…</Waiting>;
}
