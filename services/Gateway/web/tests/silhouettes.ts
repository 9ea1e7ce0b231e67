import type { Mask } from '../src/pages/studio/hands/vision';

/** Each posture's fingers, as their directions in degrees and their lengths in palms. */
export const postures: Record<string, [number, number][]> = {
  fist: [],
  point: [[0, 2.3]],
  victory: [
    [-18, 2.3],
    [18, 2.3],
  ],
  horns: [
    [-85, 1.8],
    [45, 1.9],
  ],
  three: [
    [-30, 2.2],
    [0, 2.4],
    [30, 2.2],
  ],
  open: [
    [-85, 1.8],
    [-30, 2.2],
    [-5, 2.4],
    [20, 2.25],
    [45, 1.9],
  ],
};

export interface Pose {
  x: number;
  y: number;
  /** The palm's radius, in pixels. */
  size: number;
  degrees: number;
}

export function silhouette(width: number, height: number, fingers: [number, number][], pose: Pose): Mask {
  const lit = new Uint8Array(width * height).map((_, i) => {
    const [dx, dy] = [((i % width) - pose.x) / pose.size, (pose.y - Math.floor(i / width)) / pose.size];
    const turned = (degrees: number) => {
      const angle = ((degrees + pose.degrees) * Math.PI) / 180;
      return {
        along: dx * Math.sin(angle) + dy * Math.cos(angle),
        beside: dx * Math.cos(angle) - dy * Math.sin(angle),
      };
    };
    const onFinger = ([degrees, length]: [number, number]) => {
      const { along, beside } = turned(degrees);
      return Math.hypot(beside, along - Math.max(0, Math.min(length, along))) < 0.19;
    };
    return Number(Math.hypot(turned(0).beside, turned(0).along / 1.1) < 1 || fingers.some(onFinger));
  });
  return { width, height, lit };
}
