import type { ComponentChildren } from 'preact';
import { isPassing } from '../api/http';
import type { Loaded } from '../api/useLoad';
import { Failure, Waiting } from './Notice';

interface Props<T> {
  of: Loaded<T | undefined>;
  /** What is said until there is a first value. */
  waiting: string;
  children: (value: T) => ComponentChildren;
}

/** Shows what was loaded, or why not. The last value stays while the next is fetched. */
export function Outcome<T>({ of: { value, error, loading, reload }, waiting, children }: Props<T>) {
  if (error) {
    return <Failure onRetry={isPassing(error) ? reload : undefined}>{error.message}</Failure>;
  }
  if (value === undefined) {
    return loading ? <Waiting>{waiting}</Waiting> : null;
  }
  return (
    <div class="stack" aria-busy={loading}>
      {children(value)}
    </div>
  );
}
