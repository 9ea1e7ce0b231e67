import { expect, test } from 'vitest';
import { maskOf, nearestPosture, spotIn } from '../../src/pages/studio/hands/vision';
import { postures, silhouette, type Pose } from '../silhouettes';

const whole = { left: 0, top: 0, right: 160, bottom: 160 };

const spectrumOf = (fingers: [number, number][], pose: Pose) =>
  spotIn(silhouette(160, 160, fingers, pose), whole)?.spectrum ?? [];

test('postures taught by one example are 95% right on turned, scaled and slightly bent hands', () => {
  const examples = Object.entries(postures).map(([name, fingers]) => ({
    name,
    spectrum: spectrumOf(fingers, { x: 80, y: 80, size: 20, degrees: 0 }),
  }));
  let seed = 1;
  const chance = () => (seed = (seed * 48271) % 2147483647) / 2147483647;

  const verdicts = Object.entries(postures).flatMap(([name, fingers]) =>
    Array.from({ length: 30 }, () => {
      const bent = fingers.map(([degrees, length]): [number, number] => [
        degrees + 6 * (chance() - 0.5),
        length * (0.95 + 0.1 * chance()),
      ]);
      const pose = { x: 72 + 16 * chance(), y: 72 + 16 * chance(), size: 10 + 17 * chance(), degrees: 360 * chance() };
      return nearestPosture(spectrumOf(bent, pose), examples) === name;
    }),
  );

  expect(verdicts.filter(Boolean).length / verdicts.length).toBeGreaterThanOrEqual(0.95);
}, 60_000);

test('a spot has its centre, frame and angle, and only within its own pane', () => {
  const mask = silhouette(
    160,
    160,
    [
      [0, 3],
      [180, 3],
    ],
    { x: 100, y: 70, size: 12, degrees: 60 },
  );

  const spot = spotIn(mask, whole);

  expect([spot?.x, spot?.y].map((value) => Math.round(value ?? 0))).toEqual([100, 70]);
  expect(((spot?.angle ?? 0) * 180) / Math.PI).toBeCloseTo(-30, 0);
  expect(spot?.frame.left).toBe(67);
  expect(spotIn(mask, { ...whole, right: 60 })).toBeUndefined();
});

test('dark hands are found on a light wall', () => {
  const picture = { width: 2, height: 1, data: Uint8ClampedArray.of(250, 250, 250, 255, 30, 20, 10, 255) };

  expect([[...maskOf(picture, 0.5, false).lit], [...maskOf(picture, 0.5, true).lit]]).toEqual([
    [1, 0],
    [0, 1],
  ]);
});
