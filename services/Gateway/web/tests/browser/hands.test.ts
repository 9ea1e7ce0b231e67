import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { afterAll, expect, test } from 'vitest';
import { postures, silhouette } from '../silhouettes';
import { analysed, hold, tonesWav } from './holdings';
import { browserArguments, expectPresentable, phone, visit } from './visit';

// An open hand is always high in the picture and a fist low, each turned and sized anew, a second and a half at a time.
const film = join(tmpdir(), `incipit-hands-${process.pid}.y4m`);
const scenes = [0, 50, 130, 200].flatMap((degrees, i) => [
  silhouette(320, 240, postures.open ?? [], { x: 100, y: 80, size: 18 + 3 * i, degrees }),
  silhouette(320, 240, postures.fist ?? [], { x: 120, y: 180, size: 34 - 5 * i, degrees }),
]);
const frames = scenes.map(({ lit }) =>
  Buffer.concat([Buffer.from('FRAME\n'), lit.map((isLit) => (isLit ? 230 : 20)), Buffer.alloc(320 * 120, 128)]),
);
writeFileSync(
  film,
  Buffer.concat([
    Buffer.from('YUV4MPEG2 W320 H240 F4:1 Ip A1:1 C420jpeg\n'),
    ...frames.flatMap((frame) => Array<Buffer>(6).fill(frame)),
  ]),
);
browserArguments.push(`--use-file-for-fake-video-capture=${film}`);
afterAll(() => rmSync(film));

async function seen(page: Page) {
  const text = await page.getByLabel('The hand').innerText();
  return {
    isHigh: Number(/([\d.]+) up/.exec(text)?.[1]) > 0.5,
    size: /Size\s+(\S+)/.exec(text)?.[1],
    posture: /Posture\s+(\S+)/.exec(text)?.[1],
  };
}

/** Clicks within the page, in the same task in which it sees the hand, so the film cannot move on in between. */
const teach = (page: Page, name: string, isHigh: boolean) =>
  page.waitForFunction(
    (wanted) => {
      const up = Number(/([\d.]+) up/.exec(document.querySelector('[aria-label="The hand"]')?.textContent ?? '')?.[1]);
      const button = [...document.querySelectorAll('button')].find((each) => each.textContent.includes(wanted.name));
      return (wanted.isHigh ? up > 0.5 : up < 0.5) && (button?.click(), true);
    },
    { name, isHigh },
  );

test('postures taught before the camera are known again turned and scaled, and no frame leaves the page', async () => {
  const page = await visit('/studio/hands', { permissions: ['camera'] });
  await page.getByRole('button', { name: 'Use the camera' }).waitFor();
  const sent: string[] = [];
  page.on('request', (request) => request.method() !== 'GET' && sent.push(request.url()));
  page.on('websocket', (socket) => sent.push(socket.url()));

  await page.getByRole('button', { name: 'Use the camera' }).click();
  await teach(page, 'Sound', true);
  await teach(page, 'Silence', false);
  await page.getByRole('button', { name: 'Teach “Silence” (1)' }).waitFor();
  const views = new Map<string, boolean>();
  await expect
    .poll(
      async () => {
        const { isHigh, size, posture } = await seen(page);
        return views.set(`${String(isHigh)} ${size ?? ''}`, posture === (isHigh ? 'Sound' : 'Silence')).size;
      },
      { timeout: 90_000, interval: 100 },
    )
    .toBeGreaterThanOrEqual(7);

  expect([...views.values()]).not.toContain(false);
  expect(sent).toEqual([]);
  await expectPresentable(page, 'studio-hands');
});

test('without a camera the page says so, and the mouse plays the instrument and walks through the hall', async () => {
  await analysed(await hold('quartet.wav', tonesWav(4, 2)), 'features');
  const page = await visit('/studio/hands', { viewport: phone.viewport });
  const pad = page.getByRole('img', { name: /What the camera sees/ });
  async function drag() {
    await pad.hover({ position: { x: 20, y: 200 } });
    await page.mouse.down();
    await pad.hover({ position: { x: 300, y: 20 } });
  }

  await page.getByRole('button', { name: 'Use the camera' }).click();
  expect(await page.getByRole('alert').innerText()).toContain('The mouse works');
  await page.getByRole('button', { name: 'Record a gesture' }).click();
  await drag();
  await page.getByText(/Sounding \S+5/).waitFor();
  await page.mouse.up();
  await page.getByRole('button', { name: 'Stop recording' }).click();
  await page.getByRole('button', { name: 'Hear it' }).click();
  await expect
    .poll(() => page.locator('audio').evaluate((audio: HTMLAudioElement) => audio.duration))
    .toBeGreaterThan(0.05);

  await page.getByLabel('Steer').selectOption('hall');
  await page.getByLabel('A recording to walk through').fill('quartet');
  await page.getByRole('button', { name: 'quartet' }).click();
  await page.getByRole('region', { name: 'Virtual hall' }).waitFor();
  await drag();
  await expect
    .poll(() => page.getByRole('region', { name: 'Virtual hall' }).innerHTML())
    .toMatch(/Listener[^"]*[67]\S* m right, [67]\S* m forward/);
  await expectPresentable(page, 'studio-hands-phone');
});
