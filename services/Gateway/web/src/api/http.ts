/** A request that failed, with a sentence for the user. The status is 0 when no answer came. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export type Query = Record<string, string | number | string[]>;

interface Options {
  query?: Query;
  body?: Blob;
  signal?: AbortSignal;
}

export function withQuery(path: string, query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([name, value]) => [value].flat().map((one) => [name, String(one)]));
  const text = new URLSearchParams(pairs.filter(([, value]) => value !== '')).toString();
  return text ? `${path}?${text}` : path;
}

export async function send(method: string, path: string, { query, body, signal }: Options = {}): Promise<Response> {
  // The gateway takes this header as proof that a request with our cookie comes from our page.
  const headers = { 'X-Incipit-Page': '1' };
  const response = await fetch(withQuery(path, query), { method, headers, body, signal }).catch((error: unknown) => {
    throw signal?.aborted ? error : new ApiError('The archive cannot be reached. Check your connection.', 0);
  });
  if (!response.ok) {
    throw new ApiError(await explain(response), response.status);
  }
  return response;
}

export async function getJson<T>(path: string, options?: Options): Promise<T> {
  return (await (await send('GET', path, options)).json()) as T;
}

export async function postJson<T>(path: string, options?: Options): Promise<T> {
  return (await (await send('POST', path, options)).json()) as T;
}

export const jsonBody = (value: object): Blob => new Blob([JSON.stringify(value)], { type: 'application/json' });

export async function sendJson<T>(method: string, path: string, value: object, signal?: AbortSignal): Promise<T> {
  return (await (await send(method, path, { body: jsonBody(value), signal })).json()) as T;
}

/** A `bytes` field of an answer, which JSON carries in base 64. */
export function blobOf(base64: string, type: string): Blob {
  return new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], { type });
}

/** The server judges a file by its bytes, so the type that the browser guesses from its name is left out. */
export function asBytes(file: Blob): Blob {
  return file.slice(0, file.size, 'application/octet-stream');
}

async function explain(response: Response): Promise<string> {
  const wait = Number(response.headers.get('Retry-After'));
  if (response.status === 429 && wait > 0) {
    return `The archive is busy. Try again in ${wait} ${wait === 1 ? 'second' : 'seconds'}.`;
  }
  const problem = (await response.json().catch(() => null)) as { detail?: string } | null;
  return problem?.detail || `The archive could not answer (HTTP ${response.status}).`;
}

/** True when the same request may succeed later. */
export function isPassing(error: unknown): boolean {
  return error instanceof ApiError && (error.status === 0 || error.status === 429 || error.status >= 500);
}

export function isMissing(error: Error | undefined): boolean {
  return error instanceof ApiError && error.status === 404;
}
