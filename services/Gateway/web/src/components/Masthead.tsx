import { session } from '../session';
import { useStore } from '../store';
import './masthead.css';

/** Leaves the address alone, because the sign-in page reads its fragment as a key. */
function skipToContent(event: Event): void {
  event.preventDefault();
  document.querySelector('main')?.focus();
}

export function Masthead({ path }: { path: string }) {
  const who = useStore(session);
  const isSignedIn = who !== undefined && who.role !== 'anonymous';
  const link = (to: string, label: string) => (
    <a
      href={to}
      aria-current={path === to || (['/rhythm', '/studio'].includes(to) && path.startsWith(to)) ? 'page' : undefined}
    >
      {label}
    </a>
  );

  return (
    <header class="masthead">
      <a class="skip-link" href="#main" onClick={skipToContent}>
        Skip to the content
      </a>
      <a class="wordmark" href="/">
        <img src="/icon.svg" alt="" width={28} height={28} />
        <span>Incipit</span>
      </a>
      <nav aria-label="Main">
        {link('/', 'Hum')}
        {link('/notes', 'Notes')}
        {link('/items', 'Archive')}
        {link('/explore', 'Explore')}
        {link('/artists', 'Artists')}
        {link('/rhythm', 'Rhythm')}
        {link('/studio', 'Studio')}
        {link('/lessons', 'Lessons')}
        {link('/catalogue', 'Catalogue')}
        <span class="own">
          {isSignedIn && link('/add', 'Add')}
          {link('/sign-in', isSignedIn ? 'Account' : 'Sign in')}
        </span>
      </nav>
    </header>
  );
}
