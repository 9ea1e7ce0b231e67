import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Masthead } from './components/Masthead';
import { NotFound } from './components/NotFound';
import { AddPage } from './pages/add/AddPage';
import { ArchivePage } from './pages/archive/ArchivePage';
import { ArtistsPage } from './pages/artists/ArtistsPage';
import { ReviewsPage } from './pages/artists/ReviewsPage';
import { CataloguePage } from './pages/catalogue/CataloguePage';
import { EditPage } from './pages/catalogue/EditPage';
import { EntryPage } from './pages/catalogue/EntryPage';
import { ForArchivists } from './pages/catalogue/ForArchivists';
import { ExplorePage } from './pages/explore/ExplorePage';
import { FacetsPage } from './pages/explore/FacetsPage';
import { HumPage } from './pages/hum/HumPage';
import { ItemPage } from './pages/item/ItemPage';
import { LessonEditor } from './pages/lessons/LessonEditor';
import { LessonPage } from './pages/lessons/LessonPage';
import { LessonsPage } from './pages/lessons/LessonsPage';
import { NotesPage } from './pages/notes/NotesPage';
import { PracticePage } from './pages/practice/PracticePage';
import { PreservationPage } from './pages/preservation/PreservationPage';
import { RhythmPage } from './pages/rhythm/RhythmPage';
import { SignInPage } from './pages/sign-in/SignInPage';
import { SimilarPage } from './pages/similar/SimilarPage';
import { StudioPage } from './pages/studio/StudioPage';
import { PlayerBar } from './playback/bar/PlayerBar';
import { address } from './router';
import { useStore } from './store';

/** A page is given the part of the path that its pattern captures. */
const routes: [RegExp, (id: string) => JSX.Element][] = [
  [/^\/$/, () => <HumPage />],
  [/^\/notes\/?$/, () => <NotesPage />],
  [/^\/items\/?$/, () => <ArchivePage />],
  [/^\/items\/([\w-]+)\/?$/, (id) => <ItemPage key={id} id={id} />],
  [/^\/explore\/?$/, () => <ExplorePage />],
  [/^\/facets\/?$/, () => <FacetsPage />],
  [/^\/items\/([\w-]+)\/similar\/?$/, (id) => <SimilarPage key={id} id={id} />],
  [/^\/artists\/?$/, () => <ArtistsPage />],
  [/^\/artists\/reviews\/?$/, () => <ReviewsPage />],
  [/^\/lessons\/?$/, () => <LessonsPage />],
  [/^\/lessons\/new\/?$/, () => <LessonEditor key="new" />],
  [/^\/lessons\/(\w+)\/edit\/?$/, (id) => <LessonEditor key={id} id={id} />],
  [/^\/lessons\/(\w+)\/?$/, (id) => <LessonPage key={id} id={id} />],
  [
    /^\/items\/(\w+)\/edit\/?$/,
    (id) => (
      <ForArchivists>
        <EditPage key={id} id={id} />
      </ForArchivists>
    ),
  ],
  [/^\/catalogue\/?$/, () => <CataloguePage />],
  [/^\/entries\/(\w+)\/?$/, (id) => <EntryPage key={id} id={id} />],
  [/^\/studio(?:\/([\w-]+))?\/?$/, (room) => <StudioPage room={room} />],
  [/^\/rhythm(?:\/([\w-]+))?\/?$/, (room) => <RhythmPage room={room} />],
  [/^\/items\/(\w+)\/practice\/?$/, (id) => <PracticePage key={id} id={id} />],
  [/^\/add\/?$/, () => <AddPage />],
  [/^\/preservation\/?$/, () => <PreservationPage />],
  [/^\/sign-in\/?$/, () => <SignInPage />],
];

function pageAt(path: string): JSX.Element {
  for (const [pattern, page] of routes) {
    const match = pattern.exec(path);
    if (match) {
      return page(match[1] ?? '');
    }
  }
  return <NotFound title="No such page">There is nothing at this address.</NotFound>;
}

export function App() {
  const path = useStore(address).pathname;
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(path);

  // Keyboards and screen readers start each new page at its top, as they would after a full load.
  useEffect(() => {
    if (shownPath.current !== path) {
      shownPath.current = path;
      main.current?.focus({ preventScroll: true });
    }
  }, [path]);

  return (
    <>
      <Masthead path={path} />
      <main id="main" ref={main} tabIndex={-1}>
        {pageAt(path)}
      </main>
      <footer>
        <span>Incipit, a music archive that you can search by humming</span>
        <a href="/docs">API reference</a>
      </footer>
      <PlayerBar />
    </>
  );
}
