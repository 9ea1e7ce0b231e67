/** What a camera's picture says of hands (Tarabella, "Handel, a Free-Hands Gesture Recognition System", 2004). */

/** 1 where a pixel belongs to a hand. */
export interface Mask {
  width: number;
  height: number;
  lit: Uint8Array;
}

/** A part of the picture that is searched for one hand, in pixels. Its right and bottom are outside it. */
export interface Pane {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface Spot {
  /** Its centre of mass, in pixels. */
  x: number;
  y: number;
  pixels: number;
  frame: Pane;
  /** Of its long axis, in radians clockwise from level; 0 for a spot that is too round to have one. */
  angle: number;
  /** The same whatever the hand's size and turn. */
  spectrum: number[];
}

export interface Example<Name> {
  name: Name;
  spectrum: number[];
}

const rays = 128;
const harmonics = 16;
const fewestPixels = 40;

export function maskOf(
  { width, height, data }: Pick<ImageData, 'width' | 'height' | 'data'>,
  threshold: number,
  isDark: boolean,
): Mask {
  const lit = new Uint8Array(width * height).map((_, i) => {
    const luminance = 0.3 * (data[4 * i] ?? 0) + 0.59 * (data[4 * i + 1] ?? 0) + 0.11 * (data[4 * i + 2] ?? 0);
    return Number(luminance > 255 * threshold !== isDark);
  });
  return { width, height, lit };
}

export function spotIn(mask: Mask, pane: Pane): Spot | undefined {
  const sums = { n: 0, x: 0, y: 0, xx: 0, xy: 0, yy: 0 };
  const frame = { left: pane.right, top: pane.bottom, right: pane.left, bottom: pane.top };
  for (let y = pane.top; y < pane.bottom; y++) {
    for (let x = pane.left; x < pane.right; x++) {
      if (mask.lit[y * mask.width + x]) {
        sums.n++;
        sums.x += x;
        sums.y += y;
        sums.xx += x * x;
        sums.xy += x * y;
        sums.yy += y * y;
        frame.left = Math.min(frame.left, x);
        frame.right = Math.max(frame.right, x + 1);
        frame.top = Math.min(frame.top, y);
        frame.bottom = y + 1;
      }
    }
  }
  if (sums.n < fewestPixels) {
    return undefined;
  }

  // For a flat hand this is the slope of the regression line, and it holds for an upright one too.
  const [x, y] = [sums.x / sums.n, sums.y / sums.n];
  const [xx, xy, yy] = [sums.xx - sums.x * x, sums.xy - sums.x * y, sums.yy - sums.y * y];
  const isFlat = Math.hypot(xx - yy, 2 * xy) > 0.15 * (xx + yy);
  return {
    x,
    y,
    pixels: sums.n,
    frame,
    angle: isFlat ? Math.atan2(2 * xy, xx - yy) / 2 : 0,
    spectrum: radialSpectrum(mask, frame, x, y),
  };
}

/** The harmonics of the distance to the farthest lit pixel on each ray, over its mean. */
function radialSpectrum(mask: Mask, frame: Pane, centreX: number, centreY: number): number[] {
  const reach = Math.hypot(frame.right - frame.left, frame.bottom - frame.top);
  const radii = Array.from({ length: rays }, (_, ray) => {
    const [across, down] = [Math.cos((2 * Math.PI * ray) / rays), Math.sin((2 * Math.PI * ray) / rays)];
    for (let radius = reach; radius > 0; radius -= 0.5) {
      const [x, y] = [Math.round(centreX + radius * across), Math.round(centreY + radius * down)];
      if (x >= frame.left && x < frame.right && y >= frame.top && y < frame.bottom && mask.lit[y * mask.width + x]) {
        return radius;
      }
    }
    return 0;
  });
  const sumWith = (wave: (angle: number) => number, harmonic: number) =>
    radii.reduce((sum, radius, ray) => sum + radius * wave((2 * Math.PI * harmonic * ray) / rays), 0);
  return Array.from(
    { length: harmonics },
    (_, k) => Math.hypot(sumWith(Math.cos, k + 1), sumWith(Math.sin, k + 1)) / (sumWith(Math.cos, 0) || 1),
  );
}

export function nearestPosture<Name>(spectrum: number[], examples: Example<Name>[]): Name | undefined {
  const distance = (example: Example<Name>) =>
    Math.hypot(...spectrum.map((value, k) => value - (example.spectrum[k] ?? 0)));
  return examples.toSorted((a, b) => distance(a) - distance(b))[0]?.name;
}
