import { useEffect, useState } from 'preact/hooks';

export interface Loaded<T> {
  /** The last value loaded. It stays while the next one loads, so that the page does not flicker. */
  value?: T;
  error?: Error;
  loading: boolean;
  reload: () => void;
}

/** Loads again whenever `inputs` change, and drops an answer that a newer request has overtaken. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>, inputs: unknown[]): Loaded<T> {
  const [state, setState] = useState<Omit<Loaded<T>, 'reload'>>({ loading: true });
  const [attempt, setAttempt] = useState(0);

  useEffect(() => {
    const request = new AbortController();
    const settle = (outcome: { value: T } | { error: Error }) => {
      if (!request.signal.aborted) {
        setState((before) => ({ value: before.value, ...outcome, loading: false }));
      }
    };
    setState((before) => ({ value: before.value, loading: true }));
    load(request.signal).then(
      (value) => settle({ value }),
      (error: unknown) => settle({ error: error instanceof Error ? error : new Error(String(error)) }),
    );
    return () => request.abort();
  }, [...inputs, attempt]);

  return { ...state, reload: () => setAttempt((count) => count + 1) };
}

/** Loads again every few seconds for as long as the value is unfinished. */
export function usePolling<T>(loaded: Loaded<T>, isUnfinished: (value: T) => boolean): void {
  const due = !loaded.loading && !loaded.error && loaded.value !== undefined && isUnfinished(loaded.value);
  useEffect(() => {
    const timer = due ? setTimeout(loaded.reload, 2000) : undefined;
    return () => clearTimeout(timer);
  }, [due, loaded.value]);
}

/** A value that is being typed or dragged, once it has stood still for a moment. */
export function useSettled<T>(value: T, milliseconds = 250): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), milliseconds);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
