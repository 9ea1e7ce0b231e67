import type { ComponentType } from 'preact';
import { useLoad } from '../../api/useLoad';
import { Heading } from '../../components/Heading';
import { NotFound } from '../../components/NotFound';
import { Failure, Waiting } from '../../components/Notice';
import './studio.css';

interface Room {
  path: string;
  title: string;
  load: () => Promise<{ default: ComponentType }>;
}

/** Each room's code is fetched when it is entered, so that people who only hum never load it. */
const rooms: Room[] = [];

export function StudioPage({ room }: { room: string }) {
  const open = room === '' ? rooms[0] : rooms.find(({ path }) => path === room);
  if (!open) {
    return <NotFound title="No such room">The studio has nothing at this address.</NotFound>;
  }
  return (
    <div class="stack studio">
      <Heading>Studio</Heading>
      <nav class="rooms" aria-label="Studio">
        {rooms.map(({ path, title }) => (
          <a key={path} href={`/studio/${path}`} aria-current={path === open.path ? 'page' : undefined}>
            {title}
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
    return <Failure onRetry={() => location.reload()}>This room could not be loaded. Check your connection.</Failure>;
  }
  return loaded.value ? <loaded.value.default /> : <Waiting>Loading</Waiting>;
}
