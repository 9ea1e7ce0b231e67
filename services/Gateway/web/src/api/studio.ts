import type { Note } from '../pitch';
import { asBytes, getJson, jsonBody, postJson, send, sendJson, withQuery, type Query } from './http';
import { itemPath } from './items';

export interface Instrument {
  name: string;
  stiffness?: number;
  phantoms?: number;
  brightness?: number;
  pressure?: number;
  aperture?: number;
  ends?: string;
  position?: number;
  across?: number;
  fit?: PianoFit;
}

export interface PianoFit {
  hertz: number;
  inharmonicity: number;
}

export interface GesturePoint {
  seconds: number;
  pitch: number;
  level: number;
  brightness: number;
}

export interface Recipe {
  id?: string;
  /** In base 64. */
  file?: string;
  instrument?: Instrument;
  seed?: number;
  note?: { pitch: number };
  fugue?: { notes?: number[]; fitness?: string };
  aperiodic?: { rules: string; unit: number; scale: number; pitches: number; iterations?: number };
  animation?: { speeds: number[]; seconds: number; contraction: number; pulses: number };
  openForm?: { work: string; route?: string };
  gesture?: { points: GesturePoint[] };
}

export interface HeardStatement {
  name: string;
  start: number;
  isInOrder: boolean;
}

export interface Curve {
  name: string;
  values: number[];
}

export interface Work {
  title: string;
  notes: Note[];
  musicxml: string;
  fugue?: { key: string; answer: string; parallels: number; dissonances: number };
  aperiodic?: { word: string; inflation: number; peaks: { hertz: number; amplitude: number }[] };
  animation?: { curves: Curve[] };
  openForm?: { work: string; route: HeardStatement[]; next: string[] };
}

export type Format = 'wav' | 'midi' | 'musicxml';

/** What the archive says of something that the studio gave it. */
export interface Kept {
  status: string;
  reason: string;
  id: string;
}

export const describeWork = (recipe: Recipe, signal: AbortSignal) =>
  sendJson<Work>('POST', '/v1/studio/work', recipe, signal);

export async function exportWork(recipe: Recipe, format: Format, signal?: AbortSignal): Promise<Blob> {
  return (await send('POST', '/v1/studio/work/file', { body: jsonBody({ recipe, format }), signal })).blob();
}

export const keepWork = (recipe: Recipe, format: Format) =>
  sendJson<Kept>('POST', '/v1/studio/work:keep', { recipe, format });

export function renderingPath(id: string, { name, fit, ...controls }: Instrument): string | undefined {
  return fit ? undefined : withQuery(`${itemPath(id)}/rendering`, { instrument: name, ...controls });
}

export interface Candidate {
  key: string;
  values: string[];
  recipe: Recipe;
  notes: Note[];
  spectrum: number[];
}

export interface Exploration {
  parameters: { name: string; values: string[] }[];
  size: number;
  candidates: Candidate[];
}

export const explore = (request: object, signal: AbortSignal) =>
  sendJson<Exploration>('POST', '/v1/studio/explore', request, signal);

export type Descriptor = 'centroid' | 'bandwidth' | 'attack' | 'irregularity';

export interface TimbreMap {
  x: string;
  y: string;
  points: Record<'x' | 'y' | Descriptor, number>[];
}

export const mapTimbre = (instrument: Instrument, signal: AbortSignal) =>
  sendJson<TimbreMap>('POST', '/v1/studio/timbre', instrument, signal);

export const fitPiano = (note: Blob) => postJson<PianoFit>('/v1/studio/piano-fit', { body: asBytes(note) });

export interface Corner {
  time: number;
  x: number;
  y: number;
  sign: number;
}

export interface LoopPath {
  corners: Corner[];
  loop: number;
}

export interface LoopPaths {
  stringLoops: number;
  fundamental: number;
  stringPaths: LoopPath[];
  membraneLoops: number;
  membranePaths: LoopPath[];
}

export const traceLoops = (query: Query, signal: AbortSignal) =>
  getJson<LoopPaths>('/v1/studio/loops', { query, signal });

/** A file as a `bytes` field of a request. */
export function base64Of(file: Blob): Promise<string> {
  return new Promise((done, failed) => {
    const reader = new FileReader();
    reader.onload = () => done((reader.result as string).replace(/^.*base64,/, ''));
    reader.onerror = () => failed(new Error('The file could not be read.'));
    reader.readAsDataURL(file);
  });
}
