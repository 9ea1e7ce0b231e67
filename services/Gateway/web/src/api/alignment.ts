import type { Note } from '../pitch';
import { asBytes, getJson, postJson } from './http';
import { itemPath } from './items';

export interface Alignment {
  isSamePiece: boolean;
  transposition: number;
  bars: { bar: number; start: number; end: number }[];
  notes: { note?: number; played?: Note | null; label: string }[];
  tempo: { seconds: number; tempo: number }[];
}

export const getAlignment = (id: string, performanceId: string, signal: AbortSignal) =>
  getJson<Alignment>(`${itemPath(id)}/alignments/${encodeURIComponent(performanceId)}`, { signal });

export const alignFile = (id: string, file: Blob, signal: AbortSignal) =>
  postJson<Alignment>(`${itemPath(id)}/alignments`, { body: asBytes(file), signal });

export interface PracticeStart {
  id: string;
  hands: string;
  decay: string;
  forcedTempo: boolean;
}

export type FollowRequest = { start: PracticeStart } | { key: { seconds: number; pitch: number } };

export interface Place {
  bar: number;
  notes: number[];
  isWritten: boolean;
  isLost: boolean;
  tempo: number;
  accompaniment: Note[];
}
