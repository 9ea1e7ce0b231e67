import type { JSX } from 'preact';
import { isMissing } from '../../api/http';
import { getLesson, type Lesson } from '../../api/listening';
import { useLoad } from '../../api/useLoad';
import { NotFound } from '../../components/NotFound';
import { Failure, Waiting } from '../../components/Notice';

/** Shows a page about a lesson once it is loaded, or why it is not. */
export function WithLesson({ id, children }: { id: string; children: (lesson: Lesson) => JSX.Element }) {
  const { value, error, reload } = useLoad((signal) => getLesson(id, signal), [id]);
  if (isMissing(error)) {
    return (
      <NotFound title="No such lesson">
        It may have been removed, or you may have to <a href="/sign-in">sign in</a> to see it.
      </NotFound>
    );
  }
  return error ? (
    <Failure onRetry={reload}>{error.message}</Failure>
  ) : value ? (
    children(value)
  ) : (
    <Waiting>Loading…</Waiting>
  );
}
