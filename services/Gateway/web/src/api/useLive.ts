import { useEffect, useRef, useState } from 'preact/hooks';

export interface Live<Request> {
  /** What is sent before the connection is open waits for it. */
  send: (request: Request) => void;
  error?: string;
  reconnect: () => void;
}

/** A call of an RPC that streams both ways. It starts again, with `first`, whenever `inputs` change. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- it names what the caller trusts the server to send
export function useLive<Request extends object, Response>(
  method: string,
  onResponse: (response: Response) => void,
  first?: Request,
  inputs: unknown[] = [],
): Live<Request> {
  const [error, setError] = useState<string>();
  const [attempt, setAttempt] = useState(0);
  const latest = useRef(onResponse);
  const sender = useRef<Live<Request>['send']>();
  latest.current = onResponse;

  useEffect(() => {
    const socket = new WebSocket(`${location.origin.replace(/^http/, 'ws')}/v1/live/${method}`);
    const waiting = first ? [first] : [];
    const flush = () => waiting.splice(0).forEach((request) => socket.send(JSON.stringify(request)));
    sender.current = (request) => {
      waiting.push(request);
      if (socket.readyState !== WebSocket.CONNECTING) {
        flush();
      }
    };
    setError(undefined);
    socket.onopen = flush;
    socket.onclose = () => setError((known) => known ?? 'The connection to the archive was lost.');
    socket.onmessage = ({ data }: MessageEvent<string>) => {
      const message = JSON.parse(data) as Response & { error?: { detail: string } };
      if (message.error) {
        setError(message.error.detail);
      } else {
        latest.current(message);
      }
    };
    return () => {
      socket.onclose = socket.onmessage = null;
      socket.close();
    };
  }, [...inputs, attempt]);

  return { send: (request) => sender.current?.(request), error, reconnect: () => setAttempt(attempt + 1) };
}
