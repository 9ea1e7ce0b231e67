import { useEffect, useState } from 'preact/hooks';

/** Renders its component on every frame while it runs, and gives the seconds that it has run. */
export function useClock(isRunning: boolean): number {
  const [seconds, setSeconds] = useState(0);
  useEffect(() => {
    const began = performance.now();
    const request = isRunning
      ? requestAnimationFrame(() => setSeconds(seconds + Math.max(performance.now() - began, 1) / 1000))
      : 0;
    return () => cancelAnimationFrame(request);
  }, [isRunning, seconds]);
  return seconds;
}
