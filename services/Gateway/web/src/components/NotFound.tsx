import type { ComponentChildren } from 'preact';
import { Heading } from './Heading';

export function NotFound({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <div class="narrow stack">
      <Heading>{title}</Heading>
      <p class="muted">{children}</p>
      <p>
        <a href="/items">Browse the archive</a>
      </p>
    </div>
  );
}

export function NoSuchItem() {
  return (
    <NotFound title="No such item">
      It may have been withdrawn, or you may have to <a href="/sign-in">sign in</a> to see it.
    </NotFound>
  );
}
