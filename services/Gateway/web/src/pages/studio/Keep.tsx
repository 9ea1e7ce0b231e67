import { useState } from 'preact/hooks';
import type { Kept } from '../../api/studio';
import { useAction } from '../../api/useAction';
import { Failure } from '../../components/Notice';
import { itemPage } from '../../router';
import { useAuthorship } from '../../session';

/** The button that saves a result as an item. Give it a `key` that changes with the result. */
export function Keep({ keep }: { keep: () => Promise<Kept> }) {
  const { mayWrite } = useAuthorship();
  const action = useAction();
  const [kept, setKept] = useState<Kept>();

  if (!mayWrite) {
    return (
      <p class="small">
        <a href="/sign-in">Sign in</a> to save this in the archive.
      </p>
    );
  }
  if (kept) {
    return <p role="status">{outcome(kept)}</p>;
  }
  return (
    <div class="fields">
      <button class="button" aria-disabled={action.busy} onClick={() => action.run(async () => setKept(await keep()))}>
        {action.busy ? 'Saving' : 'Save in the archive'}
      </button>
      {action.error && <Failure>{action.error}</Failure>}
    </div>
  );
}

function outcome({ status, reason, id }: Kept) {
  if (status !== 'imported' && status !== 'duplicate') {
    return `It could not be saved. ${reason}`;
  }
  if (!id) {
    return 'Saved. It will appear once an archivist has accepted it.';
  }
  return (
    <>
      {status === 'duplicate' ? 'The archive already holds it.' : 'Saved.'} <a href={itemPage(id)}>Open the item</a>
    </>
  );
}
