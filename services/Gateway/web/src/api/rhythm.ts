import type { Note } from '../pitch';
import { asBytes, send, sendJson } from './http';
import { itemPath } from './items';

export interface Hints {
  method: string;
  metre: string;
  tempo: string;
}

/** An item's id, or a file. */
export type Take = string | Blob;

export async function transcribe(
  take: Take,
  hints: Hints,
  format: 'musicxml' | 'midi',
  signal?: AbortSignal,
): Promise<Blob> {
  const query = { ...hints, format };
  const response =
    typeof take === 'string'
      ? await send('GET', `${itemPath(take)}/transcription`, { query, signal })
      : await send('POST', '/v1/analyze/transcription', { query, body: asBytes(take), signal });
  return response.blob();
}

export interface KantChoices {
  criteria: string;
  borders: number[];
  archiBorders: number[];
  tempi: number[];
  fractions: string;
  precision: number;
  finest: number;
  force: string;
  forbid: string;
}

export interface ArchiMeasure {
  tempo: number;
  candidates: number[];
  segments: { start: number; end: number; beats: string }[];
}

export interface KantQuantization {
  archiMeasures: ArchiMeasure[];
  notes: Note[];
  musicxml: string;
}

export const quantizeWithKant = (
  source: { id: string } | { notes: Note[] },
  choices: KantChoices,
  signal: AbortSignal,
) => sendJson<KantQuantization>('POST', '/v1/rhythm/kant', { ...source, choices }, signal);

export interface Polymetric {
  expression: string;
  tempo: number;
  quantization: number;
  patterns: string;
  sounds: string;
}

export interface Expansion {
  exactColumnsPerBeat: string;
  beatsPerColumn: string;
  columns: number;
  objects: { name: string; row: number; onset: number; offset: number; pitch?: number }[];
  diagram: string[];
  midi: string;
}

export const expandPolymetric = (request: Polymetric, signal: AbortSignal) =>
  sendJson<Expansion>('POST', '/v1/rhythm/polymetric', request, signal);

export interface Curve {
  x: number[];
  y: number[];
}

export interface Relaxed {
  durations: number[];
  iterations: number;
  potential: Curve;
  stateSpace: Curve[];
}

export const relaxRhythm = (request: object, signal: AbortSignal) =>
  sendJson<Relaxed>('POST', '/v1/rhythm/relax', request, signal);

export interface Ratio {
  seconds: number;
  ratio: string;
  consonance: number;
  irregularity: number;
  deviation: number;
}
