import { useAction } from '../api/useAction';
import { Failure } from './Notice';

/** A button that saves a file which is made only when it is pressed. */
export function Download({
  name,
  make,
  children,
}: {
  name: string;
  make: () => Blob | Promise<Blob>;
  children: string;
}) {
  const action = useAction();

  async function save() {
    const href = URL.createObjectURL(await make());
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  return (
    <>
      <button type="button" class="button" aria-disabled={action.busy} onClick={() => action.run(save)}>
        {children}
      </button>
      {action.error && <Failure>{action.error}</Failure>}
    </>
  );
}
